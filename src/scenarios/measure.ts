import { z } from 'zod';
import { LIMITS } from '../data/limits.js';
import { exactlyOneOf, orderedPair, positive, year } from '../settings/schemas.js';

/** Names one number of bias.csv or performance.csv. */
const measureFields = {
  statistic: z.string(),
  estimator: z.string().optional(),
  quantity: z.string().optional().describe("The estimator's, such as msy or b_bmsy."),
  year: year.optional().describe('For a series. The default is its last.'),
  procedure: z.string().optional(),
  window: orderedPair(year).optional().describe("For a procedure. The default is the scenario's first."),
};

export type Measure = z.infer<z.ZodObject<typeof measureFields>>;

const count = (least: number): z.ZodInt => z.int().min(least).max(LIMITS.replicates);

const interval = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low < high, 'the first must be below the second');

export const tuneSchema = z.strictObject({
  procedure: z.string().optional().describe('Needed if there are several.'),
  setting: z.string().describe('A path within the procedure, such as rule.target, or a whole path.'),
  range: interval,
  statistic: z.string(),
  window: measureFields.window,
  goal: z.number(),
  tolerance: positive.default(0.01),
});

const claim = z
  .strictObject({
    ...measureFields,
    absolute: z.boolean().default(false).describe("Claim about the statistic's size, whatever its sign."),
    below: z.number().optional(),
    above: z.number().optional(),
  })
  .refine(...exactlyOneOf('estimator', 'procedure'))
  .refine(...exactlyOneOf('below', 'above'))
  .refine(({ absolute, below }) => !absolute || (below ?? 0) > 0, 'absolute needs `below`, above zero');

function nonEmpty<Value extends z.ZodType>(value: Value): z.ZodRecord<z.ZodString, Value> {
  return z
    .record(z.string(), value)
    .refine((entries) => Object.keys(entries).length > 0, 'expected at least one');
}

export const stressSchema = z.strictObject({
  ranges: nonEmpty(interval).describe("By path, the plausible values. Each must hold the scenario's own."),
  claims: nonEmpty(claim),
  candidates: count(0).default(40).describe("Random combinations to try, after each range's two ends."),
  batch: count(10).default(30).describe('Replicates for a first look at a candidate.'),
  confirmation: count(30).default(400).describe('Fresh replicates for a counterexample.'),
});

export const precisionSchema = z
  .strictObject({
    targets: z
      .array(
        z
          .strictObject({ ...measureFields, mcse: positive })
          .refine(...exactlyOneOf('estimator', 'procedure')),
      )
      .min(1)
      .describe('Each names a statistic, and the Monte Carlo error that it must not exceed in any cell.'),
    block: count(10).default(100).describe('Replicates added at a time.'),
    cap: count(10).default(10_000).describe('The most replicates for each cell.'),
  })
  .refine(({ block, cap }) => block <= cap, 'block must not exceed cap');

export type PrecisionSettings = z.infer<typeof precisionSchema>;
export type TuneSettings = z.infer<typeof tuneSchema>;
export type StressSettings = z.infer<typeof stressSchema>;
export type Claim = z.infer<typeof claim>;
