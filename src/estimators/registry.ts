import { catchem } from './catchem/index.js';
import { sizeVpa } from './size-vpa/index.js';
import { depletion } from './depletion/index.js';
import type { Estimator } from './estimator.js';
import { fasst } from './fasst/index.js';
import { pellaTomlinson } from './pella-tomlinson/index.js';

export const ESTIMATORS: readonly Estimator[] = [pellaTomlinson, depletion, sizeVpa, catchem, fasst];
