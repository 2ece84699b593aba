import { z } from 'zod';
import { curveSchema, maturitySchema } from '../../biology/curve.js';
import { nonNegative, orderedPair, positive, proportion, year } from '../../settings/schemas.js';

export const DEFAULT_RECRUITMENT_SD = 0.6;
export const DEFAULT_INDEX_CV = 0.2;
export const SAMPLE_POOLING = { leastSampled: 40, tailShare: 0.3 };

const ascends = (values: readonly number[]): boolean =>
  values.every((value, i) => i === 0 || value > values[i - 1]);
const countGiven = (...values: unknown[]): number => values.filter((value) => value !== undefined).length;

const age = z.int().min(0).max(200);
const name = z.string().min(1);

const byLength = z
  .strictObject({
    lengths: z.array(positive).min(1).refine(ascends, 'must ascend'),
    values: z.array(positive),
  })
  .refine(({ lengths, values }) => lengths.length === values.length, 'give one value for each length');

const mortalityBySize = z.union([positive, byLength, z.strictObject({ byClass: z.array(positive) })]);
const mortality = z.union([...mortalityBySize.options, z.array(mortalityBySize)]);
const mass = z.union([z.strictObject({ a: positive, b: positive }), byLength, z.array(nonNegative)]);

const growth = z
  .strictObject({
    linf: positive.optional().describe('Von Bertalanffy Linf, in cm.'),
    k: positive.optional().describe('Von Bertalanffy k, per year.'),
    t0: z.number().optional().describe('Von Bertalanffy t0 (0).'),
    lengths: z.array(nonNegative).optional().describe('The mean length at each age, in place of the curve.'),
    sd: z
      .union([positive, z.array(nonNegative)])
      .optional()
      .describe('The SD of length: one, or one for each age.'),
    cv: positive.optional().describe('The SD of length as a share of its mean.'),
    scale: positive.optional().describe('Multiplies every mean and SD (1).'),
    shares: z
      .array(z.array(nonNegative))
      .optional()
      .describe('U itself: for each age, the share below the first class and then in each class.'),
  })
  .refine(
    ({ linf, k, t0 }) => countGiven(linf, k) === 2 || countGiven(linf, k, t0) === 0,
    'give both linf and k',
  )
  .refine(({ linf, lengths }) => countGiven(linf, lengths) < 2, 'give linf and k, or lengths, not both')
  .refine(({ sd, cv }) => countGiven(sd, cv) < 2, 'give sd or cv, not both')
  .refine(({ shares, ...rest }) => !shares || countGiven(...Object.values(rest)) === 0, 'give shares alone');

const lengthRange = z
  .tuple([nonNegative, positive])
  .refine(([from, below]) => from < below, 'the first length must be below the second');

const index = z
  .strictObject({
    lengths: lengthRange
      .optional()
      .describe('[from, below]: it sees the classes whose lower edges are in this range.'),
    selectivity: curveSchema.optional().describe('It sees the stock through this curve over age or length.'),
    fleet: name
      .optional()
      .describe('It has the constant selectivity that the lengths of this fleet or survey imply.'),
    sizes: z
      .record(name, lengthRange)
      .refine((sizes) => Object.keys(sizes).length > 0, 'give at least one size')
      .optional()
      .describe(
        'Rates by size: for each size, the name of its series in the index table and its [from, below].',
      ),
    information: z
      .array(z.array(z.number()))
      .optional()
      .describe("The information matrix of the sizes' log rates, within a year or over informationYears."),
    informationYears: orderedPair(year)
      .optional()
      .describe(
        'The first and last year of an information matrix that runs by year, and within a year by size.',
      ),
    catchability: z
      .enum(['by-size', 'common'])
      .optional()
      .describe('One for each of the sizes (by-size), or for all.'),
    breaks: z
      .array(year)
      .min(1)
      .refine(ascends, 'must ascend')
      .optional()
      .describe("Years from which catchability, and a fleet's selectivity, are new."),
    timing: z
      .union([proportion, z.literal('mean')])
      .optional()
      .describe('The fraction of the year, or of the month, gone by: 0.5, as is mean, but 0 for sizes.'),
    unit: z
      .enum(['mass', 'numbers'])
      .optional()
      .describe('For an index table without a unit column (numbers).'),
    cv: positive.optional().describe('The CV of each value. It overrides indexCv and a cv column.'),
    omit: z.boolean().optional().describe('Leaves the index out of the fit.'),
  })
  .refine(
    ({ lengths, selectivity, fleet, sizes }) => countGiven(lengths, selectivity, fleet, sizes) < 2,
    'give only one of lengths, selectivity, fleet and sizes',
  )
  .refine(
    ({ sizes, information, catchability }) =>
      sizes !== undefined || countGiven(information, catchability) === 0,
    'information and catchability need sizes',
  )
  .refine(
    ({ information, informationYears }) => information !== undefined || !informationYears,
    'informationYears needs information',
  )
  .refine(({ information, cv }) => countGiven(information, cv) < 2, 'give information or cv, not both')
  .refine(({ sizes, breaks }) => countGiven(sizes, breaks) < 2, 'breaks do not apply to sizes');

export const sizeVpaSettings = z.strictObject({
  ages: orderedPair(age)
    .refine(([first, last]) => first < last, 'give at least two ages')
    .optional()
    .describe('The age of recruits and the last age, at which fish stop growing.'),
  plusGroup: z.boolean().optional().describe('Whether the last age keeps its survivors (true).'),
  naturalMortality: mortality
    .optional()
    .describe(
      'M: a rate, { lengths, values }, { byClass } from the class of smaller fish on, or a list of any of these by age.',
    ),
  mortalityChanges: z
    .array(z.strictObject({ from: year, naturalMortality: mortality }))
    .refine((changes) => ascends(changes.map(({ from }) => from)), 'the years must ascend')
    .optional()
    .describe('A list of { from, naturalMortality } that take over in turn.'),
  growth: growth.optional().describe('Unfished length at age, at the time of year when fish are caught.'),
  mass: mass
    .optional()
    .describe('At the start of the year, in kg: { a, b } for a L^b, { lengths, values } or a list by age.'),
  catchMass: mass
    .optional()
    .describe('The same at mid-year, for the catch and the indices. As mass, if left out.'),
  maturity: maturitySchema
    .optional()
    .describe('The share of mass that counts as SSB: a list by age, or a curve.'),
  steepness: z.number().gt(0.2).optional().describe('Of the stock-recruitment curve, for reference points.'),
  recruitmentCurve: z
    .enum(['beverton-holt', 'ricker'])
    .optional()
    .describe('For reference points (beverton-holt).'),
  catchUnit: z.enum(['t', 'kg', 'numbers']).optional().describe('For a catch table without a unit column.'),
  borrowLengths: z
    .record(name, name)
    .optional()
    .describe('For each fleet without length samples, the fleet whose samples it takes.'),
  leastSampled: nonNegative
    .optional()
    .describe(
      `Adjoining classes share one F until they hold this many of the year's measured fish (${SAMPLE_POOLING.leastSampled} for raised samples, else 0).`,
    ),
  tailShare: z
    .number()
    .min(0)
    .max(0.5)
    .optional()
    .describe(
      `The largest fish, with this share of the year's catch, share one F (${SAMPLE_POOLING.tailShare} for raised samples, else 0).`,
    ),
  poolWidth: nonNegative
    .optional()
    .describe('Adjoining classes share one F until they span this many cm (0).'),
  initialState: z
    .enum(['unfished', 'free'])
    .optional()
    .describe(
      "unfished (the default) is the equilibrium of the first year's recruits; free estimates each age.",
    ),
  recruitmentSd: z
    .union([positive, z.literal('none')])
    .optional()
    .describe(`The SD of a penalty on log recruits about their mean (${DEFAULT_RECRUITMENT_SD}), or none.`),
  indexCv: positive
    .optional()
    .describe(`The CV of every index value. If left out, the cv column, or else ${DEFAULT_INDEX_CV}.`),
  indices: z
    .record(name, index)
    .optional()
    .describe('What each index sees. Any that is left out is the catch rate of its fleet.'),
  fishingBy: z
    .enum(['age', 'length'])
    .optional()
    .describe('Whether the F reported is the largest over ages (the default) or lengths.'),
  apparentAges: z.array(age).optional().describe('Ages whose mean length in the fished stock is reported.'),
});

export type SizeVpaSettings = z.infer<typeof sizeVpaSettings>;
export type GrowthSettings = z.infer<typeof growth>;
export type MortalitySettings = z.infer<typeof mortality>;
export type MassSettings = z.infer<typeof mass>;
export type IndexSettings = z.infer<typeof index>;
