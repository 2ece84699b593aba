import { checkElements } from '../numerics/tape-arrays.js';
import type { Tape, Variable } from '../numerics/tape.js';

/** Without a floor, noise-free data would send an estimated sigma to 0 and the objective to minus infinity. */
export const SIGMA_FLOOR = 1e-4;

export interface IndexObservations {
  readonly values: readonly number[];
  /** For each value, the element of the abundance array that it measures. */
  readonly elements: readonly number[];
  /** Each value's standard deviation on the log scale. Without them, one sigma is estimated. */
  readonly sds?: readonly number[];
}

export interface IndexLikelihood {
  /** sum r^2/(2 sd^2) with known sds, and T ln sigma + sum r^2/(2 sigma^2) with sigma estimated. */
  readonly objective: Variable;
  readonly logCatchability: Variable;
  /** The factor on the sds: 1 when they are known, and otherwise sigma itself. */
  readonly sigma: Variable;
  /** r = ln(I / (q N)) at the last replay. */
  readonly residuals: Float64Array;
  /** Sum of 1/sd^2, or T when sigma is estimated. Given the abundances, ln q has variance sigma^2 over this. */
  readonly totalWeight: number;
}

/** The lognormal likelihood of one index, I = q N exp(e), with q and any unknown sigma at their best values. */
export function indexLikelihood(
  tape: Tape,
  logAbundance: Variable,
  { values, elements, sds }: IndexObservations,
): IndexLikelihood {
  checkElements(logAbundance, elements);
  const count = values.length;
  const at = new Int32Array(elements);
  const block = new Float64Array(3 * count);
  const [logValues, weights, residuals] = [0, 1, 2].map((part) =>
    block.subarray(part * count, (part + 1) * count),
  );
  for (let i = 0; i < count; i++) {
    logValues[i] = Math.log(values[i]);
    weights[i] = sds ? 1 / sds[i] ** 2 : 1;
  }
  const totalWeight = weights.reduce((total, weight) => total + weight, 0);
  const [objective, logCatchability, sigma] = tape.record([1, 1, 1], (objective, logCatchability, sigma) => ({
    forward() {
      const predicted = logAbundance.value;
      let total = 0;
      for (let i = 0; i < count; i++) {
        const logRatio = logValues[i] - predicted[at[i]];
        residuals[i] = logRatio;
        total += weights[i] * logRatio;
      }
      const mean = total / totalWeight;
      let squares = 0;
      for (let i = 0; i < count; i++) {
        const residual = residuals[i] - mean;
        residuals[i] = residual;
        squares += weights[i] * residual * residual;
      }
      const scale = sds ? 1 : Math.max(Math.sqrt(squares / count), SIGMA_FLOOR);
      logCatchability.value[0] = mean;
      sigma.value[0] = scale;
      objective.value[0] = count * Math.log(scale) + squares / (2 * scale * scale);
    },
    backward() {
      // q and sigma are at their optima, so the objective's slope has no terms through them.
      const scale = sigma.value[0];
      const throughSigma = sds || scale === SIGMA_FLOOR ? 0 : sigma.adjoint[0] / (count * scale);
      const perResidual = objective.adjoint[0] / (scale * scale) + throughSigma;
      const perWeight = logCatchability.adjoint[0] / totalWeight;
      const { adjoint } = logAbundance;
      for (let i = 0; i < count; i++) adjoint[at[i]] -= weights[i] * (perResidual * residuals[i] + perWeight);
    },
  }));
  return { objective, logCatchability, sigma, residuals, totalWeight };
}
