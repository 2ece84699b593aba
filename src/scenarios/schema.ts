import { z } from 'zod';
import { LIMITS } from '../data/limits.js';
import { keepSchema } from './keep.js';
import { precisionSchema, stressSchema, tuneSchema } from './measure.js';

const section = z.record(z.string(), z.unknown());

/** The outer layer of a scenario. Each section is checked by its own schema once a cell's values are in place. */
export const scenarioSchema = z.strictObject({
  formatVersion: z.literal(1).optional().describe('The layout of this file.'),
  name: z.string().min(1),
  description: z.string().optional(),
  folder: z
    .string()
    .optional()
    .describe("Where the paths of modules, commands and data count from, itself from this file's folder."),
  seed: z.int().default(1),
  replicates: z.int().min(1).max(LIMITS.replicates).default(100),
  operatingModel: section.optional(),
  observation: section.optional(),
  estimators: section.optional(),
  management: section.optional(),
  weights: z
    .record(z.string(), z.array(z.number().nonnegative()))
    .optional()
    .describe(
      'By varied path, a weight for each value. Cells are pooled by them, and those of weight 0 stay apart.',
    ),
  keep: keepSchema.optional().describe('What goes in estimates.csv and bias.csv. The default is everything.'),
  precision: precisionSchema
    .optional()
    .describe('In place of `replicates`: run as many as these errors need.'),
  labels: z
    .record(
      z.string(),
      z.array(z.string().min(1)).refine((names) => new Set(names).size === names.length, 'must all differ'),
    )
    .optional()
    .describe('By varied path, a short name for each value, shown in its place in the results.'),
  tune: tuneSchema.optional().describe('For `seatrial tune`.'),
  stress: stressSchema.optional().describe('For `seatrial stress`.'),
  vary: z
    .record(z.string(), z.array(z.unknown()).min(1))
    .default({})
    .describe('Values by path, run as a full grid.'),
});

/** The parts of a scenario that a cell holds, and so the parts that can vary. */
export const SECTIONS = ['operatingModel', 'observation', 'estimators', 'management'] as const;

/** The keys that may be left empty, which is the same as leaving them out. */
export const OPTIONAL_KEYS: readonly string[] = [
  ...SECTIONS,
  'vary',
  'weights',
  'labels',
  'keep',
  'precision',
  'tune',
  'stress',
  'description',
];
