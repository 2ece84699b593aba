import { settingError } from '../../settings/input-error.js';
import { initialFishing } from '../fleet-pattern.js';
import type { Drift } from './drift.js';
import { type Anchor, findAnchor, seasonalCurve } from './equilibrium.js';
import type { FasstParameters } from './parameters.js';
import { Passage } from './passage.js';

/** The seasonal equilibrium from which a history starts. */
export interface Origin {
  readonly anchor: Anchor;
  readonly numbers: Float64Array;
  /** For the age classes carried beside a size-only truth. */
  readonly sampledNumbers?: Float64Array;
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
  if (!layout.sampledClasses) return { anchor, numbers };
  // All the fish start in the plus group, where after maxAge years the last of them belong.
  const passage = new Passage(layout, layout.sampledClasses, rates.fleets.length);
  const sampledNumbers = passage.population.flat;
  sampledNumbers.set(numbers, sampledNumbers.length - numbers.length);
  const recruiting = {
    ceiling: scaled.subarray(numbers.length),
    halfSaturation: new Float64Array(layout.zones.length),
  };
  const efforts = pattern.map((share) => share * effort);
  for (let year = 0; year <= settings.maxAge; year++)
    passage.pass(sampledNumbers, rates, efforts, recruiting);
  return { anchor, numbers, sampledNumbers };
}
