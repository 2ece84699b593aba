import { z } from 'zod';
import { curveSchema, maturitySchema } from '../../biology/curve.js';
import { nonNegative, positive, proportion } from '../../settings/schemas.js';
import { changesSchema } from '../../settings/timeline.js';
import { schemeModuleSchema, schemeSchema } from '../../transport/scheme.js';
import {
  fleetFields,
  monthlyWeights,
  namedFleets,
  recruitmentFields,
  structuredHistorySchema,
} from '../shared-settings.js';

const waveFields = {
  peakMonth: z.number().min(0).max(13).describe('The wave peaks in the middle of this month.'),
  offset: z
    .number()
    .min(-1)
    .max(1)
    .default(0)
    .describe('Added to the sine. Higher lengthens the positive part.'),
  period: z.literal([12, 6, 4, 3]).default(12).describe('In months.'),
};

const biasCorrection = z
  .boolean()
  .default(true)
  .describe('Take sd^2/2 off each step, which keeps the mean at 1.');

const lengthWalkFields = {
  sd: nonNegative.describe('Of each step in the log.'),
  step: z.number().min(0.1).default(10).describe('The length of a step, cm.'),
  biasCorrection,
};

const growth = z.strictObject({
  linf: positive.describe('Asymptotic length, cm.'),
  k: positive.describe('Per year.'),
  anabolicExponent: positive.default(2).describe('Above 2, small fish grow more slowly.'),
  catabolicExponent: positive.default(3),
  by: z.enum(['length', 'age']).default('length').describe('What sets the rate.'),
  season: monthlyWeights.optional().describe('Relative growth in January to December.'),
  dispersion: z
    .strictObject({
      perGrowth: nonNegative.default(0).describe('u in D = u max(gamma, 0) + v, in cm.'),
      constant: nonNegative.default(0).describe('v, in cm^2 per year.'),
    })
    .prefault({}),
});

const zone = z.strictObject({
  recruitShare: nonNegative.default(1).describe("The zone's weight in unfished recruitment."),
  steepness: z.number().gt(0.2).max(1).optional(),
  spawningSeason: monthlyWeights.optional(),
  growth: z
    .strictObject({
      linf: positive,
      k: positive,
      anabolicExponent: positive,
      catabolicExponent: positive,
      season: monthlyWeights,
      dispersion: z.strictObject({ perGrowth: nonNegative, constant: nonNegative }).partial(),
    })
    .partial()
    .optional()
    .describe("Whatever differs from the stock's growth."),
});

const rate = nonNegative.max(1e6);
const bothWays = z.union([rate, z.tuple([rate, rate])]);

const movementRates = z.strictObject({
  rate: bothWays
    .default(0)
    .describe('Steady, per year: one rate, or [from the first zone, from the second].'),
  seasonal: z
    .strictObject({ rate: bothWays, ...waveFields })
    .optional()
    .describe('A wave that pushes from the first zone while positive, and from the second while negative.'),
  lengthExponent: z
    .number()
    .min(0)
    .max(10)
    .default(0)
    .describe('Rates scale as (length/referenceLength) to this power.'),
  referenceLength: positive.default(100),
});

const border = movementRates.extend({
  between: z.tuple([z.string(), z.string()]).describe('Two adjacent zones.'),
  juveniles: movementRates.optional().describe('Rates for immature fish, if they differ.'),
});

const availability = z
  .strictObject({ base: nonNegative.default(1), amplitude: nonNegative, ...waveFields })
  .optional()
  .describe('Multiplies catchability by base + amplitude x the positive part of a wave.');

const environment = z
  .strictObject({
    values: z.array(z.number()).describe('A covariate x, for each year or each month of the history.'),
    effect: z.number().describe('b, in a factor exp(b x) on catchability.'),
  })
  .optional();

const fleet = z.strictObject({
  ...fleetFields,
  zones: z
    .record(
      z.string(),
      z.union([nonNegative, z.strictObject({ share: nonNegative.default(1), availability, environment })]),
    )
    .optional()
    .describe('Relative effort by zone. The default is all zones alike.'),
  availability,
  environment,
  selectivityWalk: z
    .strictObject({
      ...lengthWalkFields,
      blockYears: z.int().min(1).optional().describe('Years between fresh walks.'),
    })
    .optional(),
  powerWalk: z
    .strictObject({ sd: nonNegative.describe('Of each yearly step in the log.'), biasCorrection })
    .optional(),
  effortDeviations: z
    .strictObject({
      sd: nonNegative,
      outlierShare: proportion.default(0.05),
      outlierWidth: positive.max(100).default(3),
    })
    .optional()
    .describe('Between effort and F, in each zone and month.'),
});

export const fasstSchema = z.strictObject({
  form: z.enum(['auto', 'size-only', 'age-size']).default('auto'),
  maxAge: z.int().min(1).max(100).default(20).describe('The plus group, in years.'),
  grid: z
    .strictObject({
      from: nonNegative.default(0).describe('Length at birth, cm.'),
      to: positive.optional().describe('The default lies well above Linf.'),
      width: positive.optional().describe('Of a cell. The default gives about 100 cells.'),
    })
    .prefault({}),
  scheme: z.union([schemeSchema, schemeModuleSchema]).prefault({}),
  growth,
  mass: z.strictObject({ a: positive, b: positive }).describe('a L^b, in kg.'),
  maturity: z.union([maturitySchema, z.strictObject({ shareOfLinf: z.number().min(0).lt(1) })]),
  femaleShare: z.union([z.number().gt(0).max(1), curveSchema]).default(1),
  naturalMortality: z.union([positive, curveSchema]).describe('Per year: one rate, or a table over length.'),
  naturalMortalityWalk: z.strictObject(lengthWalkFields).optional(),
  recruitment: z
    .strictObject({
      steepness: z.number().gt(0.2).max(1),
      ...recruitmentFields,
      monthlySd: nonNegative.default(0).describe('SD of a further log deviation in each zone and month.'),
      season: monthlyWeights.optional().describe('Relative spawning in January to December.'),
      length: nonNegative.optional().describe('No fish dies below this length, cm (0).'),
      age: nonNegative.optional().describe('Or none dies below this age, in years.'),
    })
    .refine(
      ({ length, age }) => length === undefined || age === undefined,
      "give length or age (null removes a preset's value)",
    ),
  zones: z.record(z.string().min(1), zone).default({ all: { recruitShare: 1 } }),
  movement: z.record(z.string(), border).default({}).describe('An entry for each pair of adjacent zones.'),
  mixing: nonNegative.max(1e6).default(1).describe('Multiplies every rate of movement.'),
  fleets: namedFleets(fleet),
  history: structuredHistorySchema,
  maxF: positive.default(5).describe('The cap on F, per year.'),
  changes: changesSchema,
  asOf: z
    .literal('0.1.0')
    .optional()
    .describe('Solve as this version did, faults and all. Its stored runs open so.'),
});

export type FasstSettings = z.infer<typeof fasstSchema>;
export type FleetSettings = z.infer<typeof fleet>;
export type MovementRates = z.infer<typeof movementRates>;
export type LengthWalk = z.infer<z.ZodObject<typeof lengthWalkFields>>;
