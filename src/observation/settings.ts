import { z } from 'zod';
import { curveSchema } from '../biology/curve.js';
import {
  correlation,
  month,
  nonNegative,
  orderedPair,
  positive,
  proportion,
  year,
} from '../settings/schemas.js';
import { changesSchema } from '../settings/timeline.js';

const schedule = {
  years: orderedPair(year).optional().describe('First and last year observed. The default is all.'),
  every: z.int().min(1).default(1).describe('Years between observations.'),
  missingYears: z.array(year).default([]),
  missingRate: proportion.default(0).describe('The chance that any other year is missing.'),
};

const months = z
  .union([z.literal('all'), z.array(month).min(1)])
  .optional()
  .describe('Observe by month, in these months. The default is by year.');

const reportedCv = z
  .union([positive, z.literal('none')])
  .optional()
  .describe('The CV written in the data. The default is the true one.');

const catchErrors = {
  cv: nonNegative.optional().describe('Of a lognormal error with mean 1 (0).'),
  reportedCv,
  underReporting: z.number().lt(1).optional().describe('The share of the catch that goes unreported (0).'),
  missingYears: z.array(year).optional().describe('Years whose catch is unknown.'),
};

const catchSettings = z.strictObject({
  ...catchErrors,
  cv: nonNegative.default(0).describe('Of a lognormal error with mean 1.'),
  underReporting: z.number().lt(1).default(0).describe('The share of the catch that goes unreported.'),
  unit: z.enum(['t', 'kg', 'numbers']).default('t'),
  monthly: z.boolean().default(false),
  fleets: z
    .record(z.string(), z.strictObject(catchErrors))
    .default({})
    .describe('Errors that differ by fleet.'),
});

const index = z
  .strictObject({
    fleet: z
      .string()
      .optional()
      .describe('Whose CPUE this is. The default is the fleet of this name, or the only one.'),
    selectivity: curveSchema.optional().describe('Makes the index a survey.'),
    unit: z.enum(['mass', 'numbers']).default('mass'),
    timing: z
      .union([proportion, z.literal('mean')])
      .default('mean')
      .describe('A fraction of the way through the year or month, or the mean over it.'),
    cv: nonNegative.default(0.2),
    reportedCv,
    autocorrelation: correlation
      .default(0)
      .describe('Of the log error, from one year (or month) to the next.'),
    hyperstability: positive.default(1).describe('The power of abundance. Below 1 is hyperstable.'),
    catchability: positive.default(1),
    creep: z.number().gt(-1).default(0).describe('Compound growth of catchability per year.'),
    months,
    ...schedule,
  })
  .refine(
    ({ fleet, selectivity }) => fleet === undefined || selectivity === undefined,
    'give fleet or selectivity, not both',
  );

const sample = {
  sampleSize: z.int().min(1).max(1e9).default(200),
  effectiveSampleSize: z
    .number()
    .gt(1)
    .optional()
    .describe('Below sampleSize, makes the sample Dirichlet-multinomial.'),
  reportedSampleSize: positive
    .optional()
    .describe('What the counts are scaled to sum to. The default is sampleSize.'),
  ...schedule,
};

const notAboveSize: [(sizes: { sampleSize: number; effectiveSampleSize?: number }) => boolean, string] = [
  ({ sampleSize, effectiveSampleSize = sampleSize }) => effectiveSampleSize <= sampleSize,
  'effectiveSampleSize must not exceed sampleSize',
];

const ageSample = z
  .strictObject({
    ...sample,
    ageingSd: nonNegative.default(0).describe('SD of the age read, in years.'),
    ageingCv: nonNegative.default(0).describe('Adds this share of the true age to that SD.'),
  })
  .refine(...notAboveSize);

const lengthSample = z.strictObject({ ...sample, months }).refine(...notAboveSize);

export const observationSchema = z.strictObject({
  catch: catchSettings.prefault({}),
  indices: z.record(z.string().min(1), index).default({}),
  ages: z.record(z.string(), ageSample).default({}).describe('Age samples, by fleet or survey.'),
  lengths: z.record(z.string(), lengthSample).default({}).describe('Length samples, by fleet or survey.'),
  changes: changesSchema,
});

export type ObservationSettings = z.infer<typeof observationSchema>;
export type IndexSettings = z.infer<typeof index>;
export type SampleSettings = z.infer<typeof lengthSample>;
export type ScheduleSettings = z.infer<z.ZodObject<typeof schedule>>;

/** The CV that an estimator is told. */
export function toldCv({
  cv,
  reportedCv = cv,
}: {
  cv: number;
  reportedCv?: number | 'none';
}): number | undefined {
  return reportedCv === 'none' || reportedCv === 0 ? undefined : reportedCv;
}
