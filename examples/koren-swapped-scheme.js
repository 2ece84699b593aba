// Koren's limiter with a planted slip: two coefficients are swapped. A baseline from koren-scheme.js catches it.
export default {
  name: 'koren-swapped',
  order: 2,
  limiter: {
    /** The slip: `third` should be (below + 2 * above) / 3. */
    slope(below, above) {
      const third = (2 * below + above) / 3;
      if (below > 0 && above > 0) return Math.min(2 * below, 2 * above, third);
      if (below < 0 && above < 0) return Math.max(2 * below, 2 * above, third);
      return 0;
    },
  },
  stages: [0, 3 / 4, 1 / 3],
  splitting: 'strang',
};
