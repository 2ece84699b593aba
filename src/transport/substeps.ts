/** An explicit operator, cut into substeps short enough to keep every density positive. */
export interface Substeps {
  readonly count: number;
  /** At each face, the rate times the substep over the cell width (squared, for dispersion). Zero at both ends. */
  readonly weights: Float64Array;
}

/** Growth needs |gamma| h/dl <= 1/2. */
export function growthSubsteps(rates: Float64Array, width: number, duration: number): Substeps {
  return substepsOf(rates, duration / width, 1 / 2, 1);
}

/** For a scheme that takes growth in one go, at any Courant number. */
export function wholeStep(rates: Float64Array, width: number, duration: number): Substeps {
  return substepsOf(rates, duration / width, Infinity, 1);
}

/** Dispersion needs 2 D h/dl^2 <= 1, and is given half of that. Without any dispersion it takes no substep. */
export function dispersionSubsteps(coefficients: Float64Array, width: number, duration: number): Substeps {
  return substepsOf(coefficients, duration / (width * width), 1 / 4, 0);
}

function substepsOf(atFaces: Float64Array, scale: number, limit: number, fewest: number): Substeps {
  // No fish leave through the ends: the total flux there is zero, or the recruits.
  const whole = atFaces.map((value, face) => (face === 0 || face === atFaces.length - 1 ? 0 : value * scale));
  const largest = whole.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  // A count of NaN would skip the operator in silence.
  if (Number.isNaN(largest)) throw new RangeError('A rate of growth or dispersion is not a number.');
  const count = Math.max(fewest, Math.ceil(largest / limit - 1e-9));
  return {
    count,
    weights: whole.map((value) => Math.max(-limit, Math.min(limit, value / Math.max(1, count)))),
  };
}
