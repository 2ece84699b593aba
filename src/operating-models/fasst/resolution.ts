import type { EquilibriumCurve, EquilibriumPoint } from '../../biology/equilibrium.js';
import { patternOf } from '../fleet-pattern.js';
import type { Resolution } from '../operating-model.js';
import { seasonalCurve } from './equilibrium.js';
import type { FasstParameters } from './parameters.js';

/** As shares of the effort. */
const [STEP, LARGEST_SHIFT] = [0.02, 0.2];

export function resolutionOf({ settings, layout, written, anchor, nominalMsy }: FasstParameters): Resolution {
  const { from, width, cells: count } = layout.grid;
  const { stepsPerMonth = 1 } = settings.scheme;
  return {
    scheme: layout.stepper.scheme.name,
    width,
    stepsPerMonth,
    finer: (cells, steps) => ({
      ...(cells > 1 && {
        grid: { to: Number((from + count * width).toPrecision(12)), width: width / cells },
      }),
      ...(steps > 1 && { scheme: { stepsPerMonth: stepsPerMonth * steps } }),
    }),
    msy: (near) =>
      near === undefined
        ? nominalMsy().point
        : peakNear(
            seasonalCurve(layout, { rates: written, anchor: anchor(), pattern: patternOf(written) }),
            near,
          ),
  };
}

/** One step of Newton's method on the slope of yield, which is enough from the peak of a coarser grid. */
function peakNear(curve: EquilibriumCurve, effort: number): EquilibriumPoint {
  const [middle, below, above] = [1, 1 - STEP, 1 + STEP].map((factor) => curve.at(factor * effort).yield);
  const bend = 2 * middle - below - above;
  const shift = bend > 0 ? (STEP * (above - below)) / (2 * bend) : 0;
  const factor = 1 + Math.max(-LARGEST_SHIFT, Math.min(LARGEST_SHIFT, shift));
  return curve.at(Math.min(curve.maxEffort, factor * effort));
}
