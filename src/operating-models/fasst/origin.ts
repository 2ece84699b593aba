import { settingError } from '../../settings/input-error.js';
import { initialFishing } from '../fleet-pattern.js';
import { agedCycle } from './ages.js';
import type { Drift } from './drift.js';
import { type Anchor, findAnchor, seasonalCurve } from './equilibrium.js';
import type { FasstParameters } from './parameters.js';

/** The seasonal equilibrium from which a history starts. */
export interface Origin {
  readonly anchor: Anchor;
  readonly numbers: Float64Array;
  /** For each of the layout's sampled classes. */
  readonly sampledNumbers: readonly Float64Array[];
}

export function originOf(stock: FasstParameters, { overLength }: Drift): Origin {
  const { settings, layout, written, inYear, years } = stock;
  const anchor = settings.naturalMortalityWalk?.sd
    ? findAnchor(layout, overLength(written, years[1]), stock.anchor().cycle)
    : stock.anchor();
  const rates = overLength(inYear(years[0]), years[0]);
  const { curve, pattern, effort } = initialFishing(settings.history, rates, stock.plan()[0], (shares) =>
    seasonalCurve(layout, { rates, anchor, pattern: shares }),
  );
  const {
    point: { recruits = 0 },
    cycle,
  } = curve.settle(effort);
  if (recruits === 0)
    throw settingError(['changes'], 'in its first year the stock cannot replace itself even unfished');
  const scaled = cycle.map((value) => recruits * value);
  const numbers = scaled.slice(0, -12 * layout.zones.length);
  const efforts = pattern.map((share) => share * effort);
  const sampledNumbers = layout.sampledClasses.map(
    (classes) => agedCycle(layout, classes, rates, efforts, scaled).population.flat,
  );
  return { anchor, numbers, sampledNumbers };
}
