import { z } from 'zod';
import { nonNegative, positive } from '../../settings/schemas.js';
import { changesSchema } from '../../settings/timeline.js';
import { historyFields } from '../history.js';

export const productionSchema = z.strictObject({
  K: positive.describe('Unfished biomass, t.'),
  cmax: z.number().gt(0).lt(1).describe('MSY over K.'),
  shape: positive.default(2).describe('1 is Fox and 2 is Schaefer.'),
  initialDepletion: positive.default(1).describe("The first year's biomass over K."),
  processSd: nonNegative
    .default(0)
    .describe("SD of a lognormal error on each year's biomass after the first."),
  history: z.strictObject(historyFields).prefault({}),
  maxF: z.number().gt(0).lt(1).default(0.95).describe('The cap on the harvest rate.'),
  changes: changesSchema,
});

export type ProductionSettings = z.infer<typeof productionSchema>;
