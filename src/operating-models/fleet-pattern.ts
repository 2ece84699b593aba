import { type EquilibriumCurve, findEquilibrium } from '../biology/equilibrium.js';
import { settingError } from '../settings/input-error.js';
import type { FleetControl } from './history.js';
import type { StructuredHistory } from './shared-settings.js';

interface Fleets {
  readonly fleets: readonly { readonly share: number }[];
}

/** Each fleet's share of the efforts given, or else of its `share` setting. */
export function patternOf({ fleets }: Fleets, efforts?: Float64Array): Float64Array {
  const weights = efforts ?? Float64Array.from(fleets, ({ share }) => share);
  const total = weights.reduce((sum, weight) => sum + weight);
  if (total === 0) throw settingError(['fleets'], 'at least one fleet needs a share above zero');
  return weights.map((weight) => weight / total);
}

/** The constant fishing under which the stock stands at the start of its history. */
export function initialFishing<Curve extends EquilibriumCurve>(
  { initialF = 0, initialDepletion }: StructuredHistory,
  firstYear: Fleets & { readonly maxF: number },
  controls: readonly FleetControl[],
  curveFor: (pattern: Float64Array) => Curve,
): { readonly curve: Curve; readonly pattern: Float64Array; readonly effort: number } {
  const planned = Float64Array.from(controls, (control) => ('effort' in control ? control.effort : NaN));
  const plannedTotal = planned.reduce((sum, effort) => sum + effort);
  const refuse = (reason: string): Error =>
    settingError(['history', initialDepletion === undefined ? 'initialF' : 'initialDepletion'], reason);
  if (initialF === 'first-year' && Number.isNaN(plannedTotal))
    throw refuse('must be a number when catches are given');
  const pattern = patternOf(firstYear, plannedTotal > 0 ? planned : undefined);
  const curve = curveFor(pattern);
  if (initialF === 0 && initialDepletion === undefined) return { curve, pattern, effort: 0 };
  const point =
    initialF === 'first-year'
      ? curve.at(plannedTotal)
      : initialDepletion === undefined
        ? findEquilibrium(curve, ({ f }) => -f, -initialF)
        : findEquilibrium(curve, ({ ssb }) => ssb, initialDepletion * curve.at(0).ssb);
  if (!point || point.f > firstYear.maxF * (1 + 1e-12)) throw refuse('needs an F above maxF');
  if (point.ssb === 0) throw refuse('leaves no stock in equilibrium');
  return { curve, pattern, effort: point.effort };
}
