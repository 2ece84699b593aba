import type { Estimator } from './estimator.js';
import { pellaTomlinson } from './pella-tomlinson/index.js';

export const ESTIMATORS: readonly Estimator[] = [pellaTomlinson];
