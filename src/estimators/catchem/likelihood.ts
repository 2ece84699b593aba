// What the gears see and how well it fits, each with its adjoint.
import type { Tape, Variable } from '../../numerics/tape.js';
import type { Spans } from './spans.js';

/** For each span, the sum over ages of weight x S x abundance. */
export function recordSelected(
  tape: Tape,
  { value: abundance, adjoint: abundanceAdjoint }: Variable,
  { value: selectivity, adjoint: selectivityAdjoint }: Variable,
  { count, cells, selected, lengths, weights }: Spans,
): Variable {
  return tape.record([count], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0, term = 0; i < count; i++) {
        let total = 0;
        for (let cell = cells[i], at = selected[i], end = at + lengths[i]; at < end; cell++, at++)
          total += weights[term++] * selectivity[at] * abundance[cell];
        value[i] = total;
      }
    },
    backward() {
      for (let i = 0, term = 0; i < count; i++) {
        for (let cell = cells[i], at = selected[i], end = at + lengths[i]; at < end; cell++, at++) {
          const slope = adjoint[i] * weights[term++];
          abundanceAdjoint[cell] += slope * selectivity[at];
          selectivityAdjoint[at] += slope * abundance[cell];
        }
      }
    },
  }))[0];
}

/** sum n ln(p / phat), with phat proportional to S x abundance. The spans' weights are the counts n. */
export function recordAgeLikelihood(
  tape: Tape,
  { value: abundance, adjoint: abundanceAdjoint }: Variable,
  { value: selectivity, adjoint: selectivityAdjoint }: Variable,
  { count, cells, selected, lengths, weights: counts }: Spans,
): Variable {
  const sizes = new Float64Array(count);
  for (let i = 0, term = 0; i < count; i++) for (let k = 0; k < lengths[i]; k++) sizes[i] += counts[term++];
  /** The share of the selected fish that is in the sample. */
  const sampled = new Float64Array(count);
  return tape.record([1], ({ value, adjoint }) => ({
    forward() {
      let misfit = 0;
      for (let i = 0, term = 0; i < count; i++) {
        const end = selected[i] + lengths[i];
        let total = 0;
        for (let cell = cells[i], at = selected[i]; at < end; cell++, at++)
          total += selectivity[at] * abundance[cell];
        const share = (sampled[i] = sizes[i] / total);
        for (let cell = cells[i], at = selected[i]; at < end; cell++, at++) {
          const fish = counts[term++];
          if (fish > 0) misfit += fish * Math.log(fish / (share * selectivity[at] * abundance[cell]));
        }
      }
      value[0] = misfit;
    },
    backward() {
      const scale = adjoint[0];
      for (let i = 0, term = 0; i < count; i++) {
        for (let cell = cells[i], at = selected[i], end = at + lengths[i]; at < end; cell++, at++) {
          const fish = counts[term++];
          const slope =
            scale * (fish > 0 ? sampled[i] - fish / (selectivity[at] * abundance[cell]) : sampled[i]);
          abundanceAdjoint[cell] += slope * selectivity[at];
          selectivityAdjoint[at] += slope * abundance[cell];
        }
      }
    },
  }))[0];
}

/** sum (C - Chat)^2/(2 v) with known variances, or with v = dispersion x Chat and the further term ln(v)/2. */
export function recordCatchLikelihood(
  tape: Tape,
  predicted: Variable,
  observed: Float64Array,
  variances: Float64Array,
  dispersion?: number,
): Variable {
  const slopes = new Float64Array(observed.length);
  return tape.record([1], ({ value, adjoint }) => ({
    forward() {
      let misfit = 0;
      for (let i = 0; i < observed.length; i++) {
        const expected = predicted.value[i];
        const variance = dispersion === undefined ? variances[i] : dispersion * expected;
        slopes[i] = (expected - observed[i]) / variance;
        const square = slopes[i] * (expected - observed[i]);
        misfit += square / 2;
        if (dispersion === undefined) continue;
        misfit += Math.log(variance) / 2;
        slopes[i] += (1 - square) / (2 * expected);
      }
      value[0] = misfit;
    },
    backward() {
      for (let i = 0; i < observed.length; i++) predicted.adjoint[i] += adjoint[0] * slopes[i];
    },
  }))[0];
}
