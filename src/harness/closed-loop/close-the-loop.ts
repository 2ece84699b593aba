import type { ManagementPlan, Procedure } from '../../management/plan.js';
import type { ClosedLoop, Projection } from '../../management/projection.js';
import { messageOf } from '../../settings/input-error.js';
import { heldChanges } from '../../statistics/replicate-sample.js';
import type { History } from '../replicate.js';
import { fisheryOf } from './fishery.js';
import { project, trajectoryOf } from './project.js';
import type { StartingPoint } from './starting-point.js';

function failedProjection({ name, estimator }: Procedure, failure: string): Projection {
  return { procedure: name, estimator, failure, years: [], decisions: [], notices: [] };
}

/** Every procedure's future, each from its own copy of one history. */
export function closeTheLoop(
  plan: ManagementPlan,
  { simulation, observer, truth, lastFishing }: History,
  given: Pick<StartingPoint, 'known' | 'estimators' | 'streams'>,
): ClosedLoop {
  const start = {
    ...given,
    plan,
    simulation,
    observer,
    truth,
    fishery: fisheryOf(plan, lastFishing, truth, given.streams),
  };
  const projections = plan.procedures.map((procedure) => {
    try {
      return project(procedure, start);
    } catch (error) {
      return failedProjection(procedure, messageOf(error));
    }
  });
  const loop = {
    history: trajectoryOf(truth),
    msy: truth.reference.msy.yield,
    projections,
    scoring: plan.scoring,
  };
  return {
    ...loop,
    projections: projections.map((each) => ({
      ...each,
      notices: [...each.notices, ...heldChanges(loop, each)],
    })),
  };
}

export function failedLoop({ procedures, scoring }: ManagementPlan, reason: string): ClosedLoop {
  return {
    history: [],
    msy: 0,
    projections: procedures.map((procedure) => failedProjection(procedure, reason)),
    scoring,
  };
}
