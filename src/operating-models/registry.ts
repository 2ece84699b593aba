import { ageStructured } from './age-structured/index.js';
import { fasst } from './fasst/index.js';
import type { OperatingModel } from './operating-model.js';
import { production } from './production/index.js';

export const OPERATING_MODELS: readonly OperatingModel[] = [ageStructured, fasst, production];
