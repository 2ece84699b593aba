import type { KnownBiology } from '../../data/known-biology.js';
import type { ReadyEstimator } from '../../management/assessor.js';
import type { ManagementPlan } from '../../management/plan.js';
import type { RandomStreams } from '../../numerics/random-streams.js';
import type { Observer } from '../../observation/observation-model.js';
import type { Simulation } from '../../operating-models/operating-model.js';
import type { Truth } from '../../operating-models/truth.js';
import type { Fishery } from './fishery.js';

/** The stock and what has been seen of it. */
export interface World {
  readonly simulation: Simulation;
  readonly observer: Observer;
}

export function fork({ simulation, observer }: World): World {
  return { simulation: simulation.fork(), observer: observer.fork() };
}

/** A replicate at the end of its history, from which every procedure sets out on a copy. */
export interface StartingPoint extends World {
  readonly plan: ManagementPlan;
  readonly truth: Truth;
  readonly known: KnownBiology;
  readonly estimators: ReadonlyMap<string, ReadyEstimator>;
  readonly fishery: Fishery;
  readonly streams: RandomStreams;
}
