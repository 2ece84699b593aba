import { z } from 'zod';
import { nonNegative, orderedPair, positive, proportion, year } from '../../settings/schemas.js';

export const DEFAULT_CATCH_CV = 0.05;
export const DEFAULT_INDEX_CV = 0.2;
export const DEFAULT_TIMING = 0.5;
export const DEFAULT_SIMPLEX = { seed: 1, maxRestarts: 20 };

const age = z.int().min(0).max(300);
const byAge = z.array(nonNegative).refine((values) => values.some((value) => value > 0), 'all values are 0');
const rates = z.union([positive, z.array(positive)]);

const fitted = {
  ages: orderedPair(age).optional().describe('The first and last age that can be selected.'),
  referenceAge: age.optional().describe('The age whose selectivity is 1. The default is the most sampled.'),
  flatFrom: z
    .union([age, z.enum(['auto', 'none'])])
    .optional()
    .describe(
      'Ages from this one on have one selectivity. auto joins the oldest ages where their samples peter out. ' +
        'The default is auto in a study or without a fleets section, and otherwise none.',
    ),
};

const curve = {
  ...fitted,
  selectivity: byAge.optional().describe('Fixes the selectivity: a value for each age.'),
  sameAs: z
    .strictObject({
      fleet: z.string().optional().describe('The default is this fleet.'),
      year: year.optional().describe("The default is this block's first."),
    })
    .optional()
    .describe('Shares the selectivity that a fleet has in a year.'),
};

const fleet = z.strictObject({
  ...curve,
  blocks: z
    .array(z.strictObject({ from: year.describe('Its first year. It lasts until the next.'), ...curve }))
    .min(1)
    .refine((all) => all.every(({ from }, i) => i === 0 || from > all[i - 1].from), 'years must ascend')
    .optional()
    .describe("Eras with a selectivity of their own. What a block leaves out is its fleet's."),
  catchMass: byAge.optional().describe('Mean mass in its catch at each age, in kg.'),
});

const index = z.strictObject({
  fleet: z
    .string()
    .optional()
    .describe('Whose CPUE this is. The default is the fleet of this name, or the only one.'),
  selectivity: z
    .union([byAge, z.literal('estimate')])
    .optional()
    .describe('Makes it a survey: a value for each age, or estimate to fit its age samples.'),
  ...fitted,
  timing: z
    .union([proportion, z.literal('mean')])
    .optional()
    .meta({ default: DEFAULT_TIMING })
    .describe('A fraction of the way through the year, or the mean over it.'),
  unit: z.enum(['mass', 'numbers']).optional().describe('For values without one. The default is numbers.'),
  mass: byAge.optional().describe('Mass at each age as it sees them. The default is that in the catch.'),
  cv: positive.optional().describe('The CV of a yearly value. It overrides indexCv and a cv column.'),
  catchability: z
    .enum(['constant', 'by-block'])
    .optional()
    .describe(
      "One q, or one for each of its fleet's blocks. The default is constant, unless the reference ages " +
        'that would tie the blocks together were chosen from the data.',
    ),
  omit: z.boolean().optional().describe('Leaves the index and its age samples out of the fit.'),
});

export const catchemSettings = z.strictObject({
  ages: orderedPair(age)
    .refine(([first, last]) => last > first, 'at least two ages are needed')
    .optional()
    .describe("The first and last age. The default is those of the age samples, or in a study the stock's."),
  plusGroup: z.boolean().optional().meta({ default: true }).describe('The last age keeps its survivors.'),
  naturalMortality: z
    .union([positive, z.array(positive), z.literal('estimate'), z.strictObject({ estimate: rates })])
    .optional()
    .describe(
      'Per year: one rate, or one for each age. estimate fits one rate, and { estimate: rates } one ' +
        'multiplier of these. Needed outside a study.',
    ),
  mass: byAge.optional().describe('At each age at the start of the year, in kg. Gives biomass.'),
  catchMass: byAge.optional().describe('Mean mass in the catch at each age, in kg. The default is mass.'),
  maturity: byAge.optional().describe('The share of the mass at each age that counts as SSB.'),
  steepness: z.number().gt(0.2).optional().describe('Gives reference points. It does not affect the fit.'),
  recruitmentCurve: z
    .enum(['beverton-holt', 'ricker'])
    .optional()
    .meta({ default: 'beverton-holt' })
    .describe('The curve that steepness belongs to.'),
  fleets: z
    .record(z.string(), fleet)
    .optional()
    .describe('By name. Any that is left out takes the defaults.'),
  indices: z
    .record(z.string(), index)
    .optional()
    .describe('By name. Any that is left out takes the defaults.'),
  catchUnit: z.enum(['t', 'kg', 'numbers']).optional().describe('For catches without a unit.'),
  catchVariance: z
    .enum(['cv', 'observed', 'expected'])
    .default('cv')
    .describe('Of a catch C: (CV C)^2, or dispersion times the observed or the expected catch.'),
  catchCv: positive
    .optional()
    .describe(`The CV of a yearly catch. The default is the cv column, or else ${DEFAULT_CATCH_CV}.`),
  dispersion: positive
    .optional()
    .describe('Variance over catch, in the unit of the catch, for catchVariance observed or expected.'),
  indexCv: positive
    .optional()
    .describe(`The CV of a yearly index value. The default is the cv column, or else ${DEFAULT_INDEX_CV}.`),
  maxSampleSize: positive.default(200).describe('Larger age samples count as this many fish.'),
  recruitmentSd: positive.optional().describe('Penalises log recruitments about their mean, with this SD.'),
  unsampledCohortSd: z
    .union([positive, z.literal('none')])
    .default(1)
    .describe('The log SD with which a cohort that is in no age sample is tied to its neighbours.'),
  missingCatchSd: positive
    .default(0.5)
    .describe("The log SD with which the f of a missing catch is tied to the fleet's nearest years."),
  unobserved: z
    .enum(['refuse', 'adapt'])
    .optional()
    .describe(
      "For a block without age samples or an index without values. adapt shares the fleet's next (or last) sampled " +
        'block, and leaves the index out. The default is adapt in a study, and otherwise refuse.',
    ),
  search: z
    .enum(['gradient', 'simplex'])
    .default('gradient')
    .describe("simplex is the paper's restarted Nelder-Mead search, which suits only small models."),
  seed: z.int().optional().meta({ default: DEFAULT_SIMPLEX.seed }).describe('Of the simplex search.'),
  maxRestarts: z
    .int()
    .min(1)
    .optional()
    .meta({ default: DEFAULT_SIMPLEX.maxRestarts })
    .describe('Of the simplex search.'),
});

export type CatchemSettings = z.infer<typeof catchemSettings>;
export type FleetSettings = z.infer<typeof fleet>;
export type IndexSettings = z.infer<typeof index>;
export type CurveSettings = z.infer<z.ZodObject<typeof curve>>;
export type Timing = NonNullable<IndexSettings['timing']>;

/** The settings under a name, which may be any text. */
export function named<Entry>(section: Record<string, Entry> | undefined, name: string): Entry | undefined {
  return section && Object.hasOwn(section, name) ? section[name] : undefined;
}
