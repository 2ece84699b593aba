import { type Replicate, type ReplicateFit, replicateRunner } from '../harness/replicate.js';
import { type Score, scoresOf } from '../harness/scoring.js';
import { isUnassessed, truthValues } from '../harness/truth-values.js';
import type { Task } from '../harness/workers/work.js';
import type { TruthRow } from '../operating-models/truth.js';
import type { Tree } from '../settings/tree.js';

export interface ReplayDetails {
  readonly settings: Tree;
  readonly seed: number;
  readonly replicate: number;
}

/** A replicate without its models and functions, which could not be sent. */
export interface ScoredReplicate extends Omit<Replicate, 'history'> {
  readonly fits: readonly (ReplicateFit & { readonly estimates: readonly Score[] })[];
  /** In a study that runs the truth alone. */
  readonly truth?: readonly TruthRow[];
}

export function scored(replicate: Replicate): ScoredReplicate {
  const { history, fits, ...rest } = replicate;
  return {
    ...rest,
    truth: isUnassessed(replicate) ? truthValues(replicate) : undefined,
    fits: fits.map(({ estimator, assessment }) => {
      const { status, message, objective, maxGradient, quantities, series, notices } = assessment;
      return {
        estimator,
        assessment: { status, message, objective, maxGradient, quantities, series, notices },
        estimates: history ? scoresOf(assessment, history.truth) : [],
      };
    }),
  };
}

export default function runTask({
  details: { settings, seed, replicate },
}: Task<ReplayDetails>): ScoredReplicate {
  return scored(replicateRunner(settings, seed)(replicate));
}
