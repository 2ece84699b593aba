import type { Forecast } from '../../estimators/assessment.js';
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
import type { Truth } from '../../operating-models/truth.js';
import type { Fishery } from './fishery.js';

/** The factor by which a stand-in misjudges biomass, by years since the loop began. */
export function standInError(standIn: StandIn, streams: RandomStreams): (position: number) => number {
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
export function trueForecast(
  simulation: Simulation,
  { reference }: Truth,
  fishery: Fishery,
  error: number,
): Forecast {
  const { msy, unfished } = reference;
  return (catches) => {
    const ahead = simulation.fork();
    for (const caught of catches) ahead.advance({ controls: fishery.controlsFor({ catch: caught }) });
    const yearUnder = (effort: number): ReturnType<Simulation['latest']> => {
      const trial = ahead.fork();
      const advice: Advice = { effort, relativeTo: 'msy' };
      trial.advance({ controls: fishery.controlsFor(advice) });
      return trial.latest();
    };
    const atMsyEffort = yearUnder(1);
    return {
      biomass: error * atMsyEffort.ssb,
      unfishedBiomass: unfished.ssb,
      msyBiomass: msy.ssb,
      fmsy: msy.f,
      catchAt(f) {
        // F follows effort in proportion, except in FASST, where it is nearly so.
        let [effort, state] = [1, atMsyEffort];
        for (let pass = 0; pass < 4 && state.f > 0 && Math.abs(state.f - f) > 1e-6 * f; pass++) {
          effort *= f / state.f;
          state = yearUnder(effort);
        }
        return error * state.catch;
      },
    };
  };
}
