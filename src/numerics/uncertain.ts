// The delta method on values that carry their own errors.
import { addScaled, dot } from './vectors.js';

export interface Uncertain {
  readonly value: number;
  /** How much it moves with each of some independent standard errors. Absent if it does not move. */
  readonly loadings?: Float64Array;
}

const RELATIVE_STEP = 1e-4;

export function errorOf({ loadings }: Uncertain): number {
  return loadings ? Math.sqrt(dot(loadings, loadings)) : 0;
}

/** A function's value, given its slope with respect to each input. */
export function dependingOn(
  value: number,
  inputs: readonly Uncertain[],
  slopes: readonly number[],
): Uncertain {
  let total: Float64Array | undefined;
  inputs.forEach(({ loadings }, i) => {
    if (!loadings) return;
    total ??= new Float64Array(loadings.length);
    addScaled(total, total, slopes[i], loadings);
  });
  return { value, loadings: total };
}

export function productOf(left: Uncertain, right: Uncertain): Uncertain {
  return dependingOn(left.value * right.value, [left, right], [right.value, left.value]);
}

export function ratioOf(top: Uncertain, bottom: Uncertain): Uncertain {
  const value = top.value / bottom.value;
  return dependingOn(value, [top, bottom], [1 / bottom.value, -value / bottom.value]);
}

/** The outputs of a smooth function, by central differences in proportion to each input. An input of 0 is exact. */
export function propagate(
  inputs: readonly Uncertain[],
  outputsOf: (values: readonly number[]) => number[],
): Uncertain[] {
  const values = inputs.map(({ value }) => value);
  const outputs = outputsOf(values);
  const slopes = inputs.map(({ value, loadings }, i) => {
    if (!loadings || value === 0) return outputs.map(() => 0);
    const step = RELATIVE_STEP * value;
    const [ahead, behind] = [step, -step].map((shift) => outputsOf(values.with(i, value + shift)));
    return ahead.map((output, k) => (output - behind[k]) / (2 * step));
  });
  return outputs.map((value, k) =>
    dependingOn(
      value,
      inputs,
      slopes.map((byOutput) => byOutput[k]),
    ),
  );
}
