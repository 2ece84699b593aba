import { range, sum } from 'd3-array';
import { lognormalMultiplier, normalSequence, type RandomStreams } from '../../numerics/random-streams.js';
import type { ManagementPlan, Procedure } from '../../management/plan.js';
import type { Advice } from '../../management/rule.js';
import type { FleetControl } from '../../operating-models/history.js';
import type { TrueYear } from '../../operating-models/operating-model.js';
import type { Truth } from '../../operating-models/truth.js';

/** Turns advice into what each fleet does. */
export interface Fishery {
  /** As advised, to the letter. */
  controlsFor(advice: Advice): FleetControl[];
  /** With the year's implementation error, in which every procedure has the same luck. */
  implemented(advice: Advice, year: number, error: Procedure['implementation']): FleetControl[];
}

/** Each fleet's part in the last historical year with fishing. */
export interface LastFishing {
  readonly efforts: readonly number[];
  readonly catches: readonly number[];
}

export function lastFishingAfter(
  year: TrueYear,
  fleets: number,
  before: LastFishing | undefined,
): LastFishing | undefined {
  const catches = range(fleets).map((fleet) => year.caught(fleet, {}).total('mass'));
  return sum(catches) > 0
    ? { catches, efforts: range(fleets).map((fleet) => year.effort(fleet, {})) }
    : before;
}

export function fisheryOf(
  plan: ManagementPlan,
  last: LastFishing | undefined,
  { reference, pattern }: Truth,
  streams: RandomStreams,
): Fishery {
  const noise = normalSequence(streams('implementation'));
  const shares = plan.allocation ?? last?.catches.map((caught) => caught / sum(last.catches)) ?? pattern;
  const controlsFor = (advice: Advice, error = 1): FleetControl[] => {
    if ('catch' in advice)
      return shares.map((share) => ({ catch: error * share * advice.catch, unit: 'mass' }));
    const total = advice.relativeTo === 'msy' ? reference.msy.effort : sum(last?.efforts ?? []);
    return pattern.map((share) => ({ effort: error * share * total * advice.effort }));
  };
  return {
    controlsFor,
    implemented: (advice, year, { bias, sd }) =>
      controlsFor(advice, (1 + bias) * lognormalMultiplier(sd, noise(year - plan.years[0]))),
  };
}
