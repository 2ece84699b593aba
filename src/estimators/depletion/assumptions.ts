import type { Steps } from './calendar.js';
import type { CurveName, ModelName } from './settings.js';

/** The settings with nothing left open, on the equations' scale of months. */
export interface Assumptions {
  readonly model: ModelName;
  readonly curve: CurveName;
  readonly isPope: boolean;
  readonly isIndexSelective: boolean;
  readonly isIndexMean: boolean;
  /** M, per month. */
  readonly naturalMortality: number;
  readonly firstMonth: number;
  readonly window: Steps;
  readonly catchSd: number;
  readonly deviationSd: number;
}
