import type { Task } from '../harness/workers/work.js';
import { referencePoints } from '../jobs/reference-points.js';
import { simulate, type SimulateOptions } from '../jobs/simulate.js';
import { verify, type VerifyOptions } from '../jobs/verify.js';
import { verifyStudy, type VerifyStudyOptions } from '../jobs/verify-study.js';
import { onNotice } from './output.js';

/** The jobs that may call users' code, but have no replicates to share out. */
const JOBS = {
  referencePoints,
  simulate: (study: string, options: SimulateOptions) => simulate(study, { ...options, onNotice }),
  verify: (options: VerifyOptions) => verify({ ...options, onNotice }),
  verifyStudy: (study: string, options: VerifyStudyOptions) => verifyStudy(study, { ...options, onNotice }),
};

export type WholeJobs = typeof JOBS;

export interface WholeJob {
  readonly name: keyof WholeJobs;
  readonly values: readonly unknown[];
}

export default function runTask({ details: { name, values } }: Task<WholeJob>): unknown {
  return Reflect.apply(JOBS[name], undefined, values);
}
