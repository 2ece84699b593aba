// A whole growth step, at any Courant number. Each cell gets the fish that lay between the points from which its
// two faces set out, so none is lost. Positions are in cells, from the bottom of the grid.
export default {
  name: 'semi-lagrangian',
  order: 2,
  splitting: 'strang',
  grow(numbers, { courants, inflow }) {
    const cells = numbers.length;
    const grown = new Float64Array(cells);
    // The recruits wait below the grid, evenly over the distance that they grow in a step.
    const queue = Math.max(1e-9, courantAt(courants, 0));
    let from = -queue;
    for (let cell = 0; cell < cells; cell++) {
      const to = cell === cells - 1 ? cells : Math.min(cells, Math.max(from, origin(courants, cell + 1)));
      if (from < 0) grown[cell] = (inflow * (Math.min(0, to) - from)) / queue;
      grown[cell] += fishBetween(numbers, Math.max(0, from), to);
      from = to;
    }
    return grown;
  },
};

/** A line through the nearest inner faces, since the two end faces are given as zero. */
function courantAt(courants, position) {
  const at = Math.max(0, position);
  const face = Math.min(courants.length - 3, Math.max(1, Math.floor(at)));
  return courants[face] + (at - face) * (courants[face + 1] - courants[face]);
}

/** Where the fish that end the step at a face began it, by the midpoint rule. */
function origin(courants, face) {
  return face - courantAt(courants, face - courants[face] / 2);
}

/** The density within a cell is a line, with van Leer's slope. */
function fishBetween(numbers, from, to) {
  let fish = 0;
  for (let cell = Math.floor(from); cell < to; cell++) {
    const start = Math.max(0, from - cell);
    const end = Math.min(1, to - cell);
    const density = numbers[cell] + slopeOf(numbers, cell) * ((start + end) / 2 - 0.5);
    fish += (end - start) * Math.max(0, density);
  }
  return fish;
}

function slopeOf(numbers, cell) {
  if (cell === 0 || cell === numbers.length - 1) return 0;
  const below = numbers[cell] - numbers[cell - 1];
  const above = numbers[cell + 1] - numbers[cell];
  return below * above > 0 ? (2 * below * above) / (below + above) : 0;
}
