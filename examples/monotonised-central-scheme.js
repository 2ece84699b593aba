// Check it with: seatrial verify --scheme examples/monotonised-central-scheme.js
export default {
  name: 'monotonised-central/rk3/strang',
  // Third order in time, but second in length and in its splitting.
  order: 2,
  limiter: {
    /** The central difference, held to twice the smaller one-sided difference, and zero at a peak or trough. */
    slope(below, above) {
      if (below > 0 && above > 0) return Math.min(2 * below, 2 * above, (below + above) / 2);
      if (below < 0 && above < 0) return Math.max(2 * below, 2 * above, (below + above) / 2);
      return 0;
    },
  },
  // Shu and Osher's third-order Runge-Kutta method.
  stages: [0, 3 / 4, 1 / 3],
  splitting: 'strang',
};
