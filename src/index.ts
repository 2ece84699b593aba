export { compare, type CompareOptions, type Comparison } from './jobs/compare.js';
export {
  compareVerifications,
  type BaselineComparison,
  type CompareVerificationsOptions,
} from './jobs/compare-verifications.js';
export { fit, type Fit, type FitOptions } from './jobs/fit.js';
export {
  referencePoints,
  type ReferencePointOptions,
  type ReferencePoints,
} from './jobs/reference-points.js';
export { replay, type ReplayedCell, type ReplayOptions } from './jobs/replay.js';
export { runStudy, type FinishedRun, type RunOptions } from './jobs/run-study.js';
export { simulate, type SimulatedReplicate, type SimulateOptions } from './jobs/simulate.js';
export { writeReport } from './jobs/write-report.js';
export { InputError } from './settings/input-error.js';
export type { DataSet } from './data/data-set.js';
export {
  verify,
  type SchemeDefinition,
  type SchemeModule,
  type Verification,
  type VerifyOptions,
} from './jobs/verify.js';
export { verifyStudy, type StudyVerification, type VerifyStudyOptions } from './jobs/verify-study.js';
export { stress, type StressOptions, type StressResult } from './jobs/stress.js';
export { tune, type TuneOptions, type Tuning } from './jobs/tune.js';
export type {
  Chance,
  EstimatorModule,
  FitReport,
  OperatingModelModule,
  RuleModule,
  RuleSituation,
  StockOutlook,
  StockYear,
} from './plugins/contracts.js';
