// A flux. Check it with: seatrial verify --scheme examples/lax-wendroff-scheme.js
export default {
  name: 'lax-wendroff',
  order: 2,
  // It has no limiter, so it ripples beside a steep front.
  positive: false,
  splitting: 'strang',
  /** The fish that pass up through a face in one substep. */
  flux: ({ courant, below, above }) => (courant * (below + above)) / 2 - (courant ** 2 * (above - below)) / 2,
};
