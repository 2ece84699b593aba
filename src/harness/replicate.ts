import { shapeWithPeakAt } from '../biology/production.js';
import type { DataSet } from '../data/data-set.js';
import type { KnownBiology } from '../data/known-biology.js';
import { assess, failedFit } from '../estimators/assess.js';
import type { Assessment } from '../estimators/assessment.js';
import type { ClosedLoop } from '../management/projection.js';
import { randomStreams, type RandomStreams } from '../numerics/random-streams.js';
import type { Truth } from '../operating-models/truth.js';
import type { Design, NamedEstimator } from '../scenarios/design.js';
import { type Designer, designerOf, type Draw } from '../scenarios/draws.js';
import { messageOf } from '../settings/input-error.js';
import { isTree, type Tree } from '../settings/tree.js';

/** A replicate's history: what was true and what was seen. */
export interface History {
  readonly truth: Truth;
  readonly data: DataSet;
  readonly notices: readonly string[];
}

export interface ReplicateFit {
  readonly estimator: string;
  readonly assessment: Assessment;
}

export interface Replicate {
  readonly draws: readonly Draw[];
  /** Absent if the simulation failed, in which case every fit has failed with the reason. */
  readonly history?: History;
  readonly fits: readonly ReplicateFit[];
  readonly notices: readonly string[];
  /** In a study with management. */
  readonly closedLoop?: ClosedLoop;
}

export function simulateHistory({ stock, observation }: Design, streams: RandomStreams): History {
  const simulation = stock.start(streams);
  const observer = observation.start(streams);
  const [firstYear, lastYear] = stock.structure.years;
  for (let year = firstYear; year <= lastYear; year++) observer.observe(simulation.advance());
  const truth = simulation.truth();
  const broken = truth.states.findIndex(
    ({ totalBiomass, catch: caught }) => !Number.isFinite(totalBiomass + caught),
  );
  if (broken >= 0) throw new Error(`the stock has no finite size in ${firstYear + broken}`);
  return { truth, data: observer.data(), notices: [...truth.notices, ...observer.notices()] };
}

/** The estimator's settings, with whatever it leaves to the operating model filled in. */
export function assumedSettings({ estimator, settings, known }: NamedEstimator, truth: Truth): object {
  const { unfished, msy } = truth.reference;
  // Getters, since most estimators want only a part, and FASST's biology by age takes work.
  const biology: KnownBiology = {
    get production() {
      return (
        truth.production ?? {
          cmax: msy.yield / unfished.biomass,
          shape: shapeWithPeakAt(msy.biomass / unfished.biomass),
        }
      );
    },
    get stock() {
      return known().stock;
    },
    get catchCv() {
      return known().catchCv;
    },
    get indices() {
      return known().indices;
    },
  };
  return estimator.assume?.(settings, biology) ?? settings;
}

/** Runs the replicates of one cell. Each is a pure function of the cell's settings, the seed and its number. */
export function replicateRunner(settings: Tree, seed: number): (replicate: number) => Replicate {
  const designer: Designer = designerOf(settings);
  return (replicate) => {
    const streams = randomStreams(seed, replicate);
    const { draws, design } = designer(streams);
    try {
      const drawn = design();
      const history = simulateHistory(drawn, streams);
      const fits = drawn.estimators.map((named) => ({
        estimator: named.name,
        assessment: fitOrFail(named, history),
      }));
      return { draws, history, fits, notices: history.notices };
    } catch (error) {
      const assessment = failedFit(`the simulation failed: ${messageOf(error)}`);
      const names = isTree(settings.estimators) ? Object.keys(settings.estimators).sort() : [];
      const fits = names.map((estimator) => ({ estimator, assessment }));
      return { draws, fits, notices: ['The simulation failed, and every fit to it counts as failed.'] };
    }
  };
}

function fitOrFail(named: NamedEstimator, { data, truth }: History): Assessment {
  try {
    return assess(named.estimator, data, assumedSettings(named, truth), {
      standardErrors: true,
      residuals: false,
    });
  } catch (error) {
    return failedFit(messageOf(error));
  }
}
