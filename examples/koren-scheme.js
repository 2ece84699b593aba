// Koren's limiter. Keep its errors with: seatrial verify --scheme examples/koren-scheme.js --out baseline
export default {
  name: 'koren',
  // Third order in length where the solution is smooth, but second in its splitting.
  order: 2,
  limiter: {
    /** For fish that grow, the third-order slope, held to twice the smaller difference. */
    slope(below, above) {
      const third = (below + 2 * above) / 3;
      if (below > 0 && above > 0) return Math.min(2 * below, 2 * above, third);
      if (below < 0 && above < 0) return Math.max(2 * below, 2 * above, third);
      return 0;
    },
  },
  stages: [0, 3 / 4, 1 / 3],
  splitting: 'strang',
};
