import type { Forecast } from '../../estimators/assessment.js';
import type { Assessor } from '../../management/assessor.js';
import type { Advice } from '../../management/rule.js';
import type { StandIn } from '../../management/settings.js';
import {
  lognormalMultiplier,
  logSdOf,
  nextAutocorrelated,
  normalSequence,
  type RandomStreams,
} from '../../numerics/random-streams.js';
import type { Simulation } from '../../operating-models/operating-model.js';
import type { StartingPoint } from './starting-point.js';

const MOST_PASSES = 30;
/** Well inside the margin by which an F counts as on target. */
const F_TOLERANCE = 1e-8;

/** The one way by which the stock's state reaches a rule. `simulation` is at the start of the decision's year. */
export function standInAssessor(standIn: StandIn, start: StartingPoint, simulation: Simulation): Assessor {
  const errorAt = standInError(standIn, start.streams);
  return (year) => ({
    status: 'ok',
    forecast: trueForecast(simulation, start, errorAt(year - start.plan.years[0])),
    from: year,
    state: 'ssb_ssbmsy',
  });
}

/** The factor by which a stand-in misjudges biomass, by years since the loop began. */
function standInError(standIn: StandIn, streams: RandomStreams): (position: number) => number {
  if (standIn.type === 'perfect') return () => 1;
  const innovations = normalSequence(streams('shortcut'));
  const errors: number[] = [];
  return (position) => {
    while (errors.length <= position)
      errors.push(nextAutocorrelated(errors.at(-1), standIn.autocorrelation, innovations(errors.length)));
    return (1 + standIn.bias) * lognormalMultiplier(logSdOf(standIn.cv), errors[position]);
  };
}

/** The operating model itself, run ahead on a copy. Its catches start with the year about to be simulated. */
function trueForecast(simulation: Simulation, { truth, fishery }: StartingPoint, error: number): Forecast {
  const { msy, unfished } = truth.reference;
  return (catches) => {
    const ahead = simulation.fork();
    for (const caught of catches) ahead.advance({ controls: fishery.controlsFor({ catch: caught }) });
    const yearUnder = (advice: Advice): FishedYear => {
      const trial = ahead.fork();
      trial.advance({ controls: fishery.controlsFor(advice) });
      return trial.latest();
    };
    const atMsyEffort = yearUnder({ effort: 1, relativeTo: 'msy' });
    return {
      biomass: error * atMsyEffort.ssb,
      unfishedBiomass: unfished.ssb,
      msyBiomass: msy.ssb,
      fmsy: msy.f,
      catchAt(f) {
        if (f === 0 || atMsyEffort.catch === 0) return 0;
        // With one fleet this is the answer, or nearly so in FASST.
        const guess = yearUnder({ effort: f / atMsyEffort.f, relativeTo: 'msy' }).catch;
        return error * limitGiving(f, guess, (limit) => yearUnder({ catch: limit }));
      },
    };
  };
}

type FishedYear = ReturnType<Simulation['latest']>;

/**
 * The limit that gives this F once it is split among the fleets, or the most that they can take. It follows secants
 * of F/C, which is close to linear in F.
 */
function limitGiving(f: number, guess: number, yearUnder: (limit: number) => FishedYear): number {
  let [low, limit, high] = [0, guess, Infinity];
  let before: FishedYear | undefined;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const year = yearUnder(limit);
    if (Math.abs(year.f - f) <= F_TOLERANCE * f) return limit;
    if (year.f < f && year.f === before?.f) return year.catch;
    [low, high] = year.f < f ? [limit, high] : [low, limit];
    const slope = before ? (year.f / year.catch - before.f / before.catch) / (year.f - before.f) : 0;
    const next = f / (year.f / year.catch + slope * (f - year.f));
    limit = next > low && next < high ? next : Math.min(2 * limit, (low + high) / 2);
    before = year;
  }
  return low;
}
