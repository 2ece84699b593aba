import { failedFit } from '../estimators/assess.js';
import { randomStreams } from '../numerics/random-streams.js';
import { designerOf, medianDesign } from '../scenarios/draws.js';
import type { Tree } from '../settings/tree.js';
import { failedLoop } from './closed-loop/close-the-loop.js';
import type { Replicate } from './replicate.js';

/** What stands for a replicate that no worker could finish. */
export function lostReplicate(settings: Tree, seed: number, replicate: number, cause: string): Replicate {
  const { estimators, management } = medianDesign(settings);
  const reason = `the replicate was lost: ${cause}`;
  return {
    draws: designerOf(settings)(randomStreams(seed, replicate)).draws,
    failure: reason,
    fits: estimators.map(({ name }) => ({ estimator: name, assessment: failedFit(reason) })),
    notices: ['A replicate was lost with its worker, and all of it counts as failed.'],
    closedLoop: management && failedLoop(management, reason),
  };
}
