import { z } from 'zod';
import { curveSchema } from '../biology/curve.js';
import {
  correlation,
  exactlyOneOf,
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

const monthList = z.union([z.literal('all'), z.array(month).min(1)]);
const months = monthList.optional().describe('Observe by month, in these months. The default is by year.');
const monthly = z.boolean().default(false).describe('A record for each month.');
const byZone = z.boolean().default(false).describe('A record for each zone. The default pools them.');
const zoning = { byZone, zone: z.string().optional().describe('Observe in this zone alone.') };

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
  monthly,
  byZone,
  fleets: z
    .record(z.string(), z.strictObject(catchErrors))
    .default({})
    .describe('Errors that differ by fleet.'),
});

const effort = z.strictObject({
  monthly,
  byZone,
  cv: nonNegative.default(0).describe('Of a lognormal error with mean 1.'),
  reportedCv,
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
    pooling: z
      .enum(['effort', 'area'])
      .optional()
      .describe("Weigh a fleet's zones and months by its effort (the default), or all alike."),
    withoutFishing: z
      .boolean()
      .optional()
      .describe("Observe a fleet's CPUE even where it does not fish, as a sentinel fishery would (false)."),
    months,
    ...zoning,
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
  months,
  ...zoning,
  ...schedule,
};

const notAboveSize: [(sizes: { sampleSize: number; effectiveSampleSize?: number }) => boolean, string] = [
  ({ sampleSize, effectiveSampleSize = sampleSize }) => effectiveSampleSize <= sampleSize,
  'effectiveSampleSize must not exceed sampleSize',
];

const ageingError = {
  ageingSd: nonNegative.default(0).describe('SD of the age read, in years.'),
  ageingCv: nonNegative.default(0).describe('Adds this share of the true age to that SD.'),
};

const ageSample = z.strictObject({ ...sample, ...ageingError }).refine(...notAboveSize);
const lengthSample = z.strictObject(sample).refine(...notAboveSize);

const lengthClasses = z.strictObject({
  from: nonNegative.describe('Lower edge of the first class, which also holds smaller fish, in cm.'),
  to: positive.describe('Lower edge of the last class, which is open-ended.'),
  width: positive.describe('Of each class.'),
});

const tagProgramme = z
  .strictObject({
    fleet: z.string().optional().describe('Tagged fish have the sizes that this fleet selects.'),
    selectivity: curveSchema.optional().describe('Or those that this curve selects.'),
    releases: z.int().min(1).max(1e9).describe('Fish tagged in each of the zones, in each of the months.'),
    months: monthList.default([1]).describe('Fish are released at the start of these months.'),
    zones: z.array(z.string()).min(1).optional().describe("The default is all, or all of the fleet's."),
    initialSurvival: proportion.default(1).describe('The share that survive tagging and keep the tag.'),
    shedding: nonNegative.default(0).describe('The rate at which tags are lost, per year.'),
    tagMortality: nonNegative.default(0).describe('Added to the mortality of tagged fish, per year.'),
    reporting: z
      .union([proportion, z.record(z.string(), proportion)])
      .default(1)
      .describe('The share of recaptures that are reported: one for all fleets, or one for each.'),
    yearsFollowed: z.int().min(1).max(9999).default(5).describe("How long a group's returns are recorded."),
    ...schedule,
  })
  .refine(...exactlyOneOf('fleet', 'selectivity'));

const otolithSample = z.strictObject({
  sampleSize: z
    .int()
    .min(1)
    .max(1e9)
    .default(20)
    .describe('Fish aged in each month, and with byZone in each zone.'),
  sampling: z
    .enum(['random', 'length-stratified'])
    .default('random')
    .describe('In proportion to the catch, or evenly over its length classes.'),
  ...ageingError,
  months: monthList.default('all').describe('The months sampled.'),
  ...zoning,
  ...schedule,
});

export const observationSchema = z.strictObject({
  catch: catchSettings.prefault({}),
  indices: z.record(z.string().min(1), index).default({}),
  ages: z.record(z.string(), ageSample).default({}).describe('Age samples, by fleet or survey.'),
  lengths: z.record(z.string(), lengthSample).default({}).describe('Length samples, by fleet or survey.'),
  effort: effort.optional().describe("Each fleet's nominal effort."),
  tags: z.record(z.string().min(1), tagProgramme).default({}).describe('Tagging programmes, by name.'),
  otoliths: z.record(z.string(), otolithSample).default({}).describe('Fish aged and measured, by fleet.'),
  lengthClasses: lengthClasses
    .optional()
    .describe("The classes of lengths, tags and otoliths. The default is the operating model's own."),
  changes: changesSchema,
});

export type ObservationSettings = z.infer<typeof observationSchema>;
export type IndexSettings = z.infer<typeof index>;
export type SampleSettings = z.infer<typeof lengthSample>;
export type EffortSettings = z.infer<typeof effort>;
export type TagSettings = z.infer<typeof tagProgramme>;
export type OtolithSettings = z.infer<typeof otolithSample>;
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
