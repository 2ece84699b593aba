// The operating model's layout, with parameters in place of its numbers. Nothing here has a default in the schema,
// since in a study whatever is left out is the operating model's. Brackets give the default in a fit to files.
import { z } from 'zod';
import {
  correlation,
  monthlyWeights,
  nonNegative,
  positive,
  proportion,
  year,
} from '../../settings/schemas.js';
import { schemeSchema } from '../../transport/scheme.js';
import { lengthCurve, parameter, phase } from './parameter-settings.js';

const section = <Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodOptional<z.ZodObject<{ [Key in keyof Shape]: z.ZodOptional<Shape[Key]> }, z.core.$strict>> =>
  z.strictObject(shape).partial().optional();

const name = z.string().min(1);
const rate = parameter(nonNegative);
const steepness = parameter(z.number().gt(0.2).max(1));

const waveFields = {
  peakMonth: parameter(z.number().min(-12).max(25)).describe('The wave peaks in the middle of this month.'),
  offset: parameter(z.number().min(-1).max(1)).describe('Added to the sine (0).'),
  period: z.literal([12, 6, 4, 3]).describe('In months (12).'),
};

const walkFields = {
  sd: nonNegative.describe('Of each step in the log. It is never estimated, and 0 removes the walk.'),
  biasCorrection: z.boolean().describe('Take sd^2/2 off each step (true).'),
  phase,
};
const lengthWalkFields = { ...walkFields, step: z.number().min(0.1).describe('In cm (10).') };

const growth = section({
  linf: parameter(positive).describe('Asymptotic length, cm.'),
  k: parameter(positive).describe('Per year.'),
  anabolicExponent: parameter(positive).describe('chi (2).'),
  catabolicExponent: parameter(positive).describe('m (3).'),
  season: monthlyWeights.describe('Relative growth in January to December.'),
  dispersion: section({
    perGrowth: rate.describe('u in D = u max(gamma, 0) + v, in cm (0).'),
    constant: rate.describe('v, in cm^2 per year (0).'),
  }),
});

const zone = z
  .strictObject({
    recruitShare: rate.describe(
      "The zone's weight in unfished recruitment (1). Fix at least one above zero.",
    ),
    steepness,
    spawningSeason: monthlyWeights,
    growth: growth.describe("Whatever differs from the stock's growth."),
  })
  .partial();

const bothWays = z.union([rate, z.tuple([rate, rate])]);
const movementFields = {
  rate: bothWays.describe('Steady, per year: one rate, or [from the first zone, from the second] (0).'),
  seasonal: section({ rate: bothWays, ...waveFields }).describe(
    'A wave that pushes one way, then the other.',
  ),
  lengthExponent: parameter(z.number().min(0).max(10)).describe('Of length over referenceLength (0).'),
  referenceLength: positive.describe('In cm (100).'),
};

const border = z
  .strictObject({
    ...movementFields,
    between: z.tuple([name, name]).describe('Two adjacent zones.'),
    juveniles: section(movementFields).describe('Rates for immature fish, if they differ.'),
  })
  .partial();

const groundFields = {
  availability: section({
    base: nonNegative.describe('Fixed (1).'),
    amplitude: rate,
    ...waveFields,
  }).describe('Multiplies catchability by base + amplitude x the positive part of a wave.'),
  environment: section({
    values: z.array(z.number()).min(1).describe('A covariate x, from the first year of effort on.'),
    monthly: z.boolean().describe('There is a value for each month, not each year (false).'),
    effect: parameter(z.number()).describe('b, in a factor exp(b x) on catchability.'),
  }),
};

const fleet = z
  .strictObject({
    selectivity: lengthCurve,
    eras: z
      .array(z.strictObject({ from: year, selectivity: lengthCurve }))
      .refine(
        (eras) => eras.every((era, at) => at === 0 || era.from > eras[at - 1].from),
        'years must ascend',
      )
      .describe('Selectivities that take over from the years given.'),
    catchability: parameter(positive).describe('F per unit effort where selectivity is 1 (estimate).'),
    catchSd: positive.describe("Of the log of each catch (from the data's cv, or 0.1)."),
    season: monthlyWeights.describe('Divides effort that has no month (evenly).'),
    zones: z
      .record(name, z.union([nonNegative, z.strictObject({ share: nonNegative, ...groundFields }).partial()]))
      .describe('Shares that divide effort that has no zone, and whatever differs by zone.'),
    ...groundFields,
    selectivityWalk: section({
      ...lengthWalkFields,
      blockYears: z.int().min(1).describe('Years between walks.'),
    }),
    powerWalk: section(walkFields).describe('Yearly steps in log fishing power.'),
    effortDeviations: section({
      sd: nonNegative.describe('Never estimated (0.2). 0 removes the deviations.'),
      outlierShare: proportion.describe('The weight of the fat tail (0.05).'),
      outlierWidth: positive.max(100).describe('Its width, in SDs (3).'),
      phase,
    }).describe('Between effort and F, in each zone and month.'),
  })
  .partial();

const tagProgramme = z
  .strictObject({
    initialSurvival: parameter(proportion).describe('The share that survive tagging and keep the tag (1).'),
    shedding: rate.describe('Per year (0).'),
    tagMortality: rate.describe('Per year (0).'),
    reporting: parameter(proportion).describe('The share of recaptures that are reported (1).'),
    fleetReporting: z.record(name, parameter(proportion)).describe('The same, for fleets that differ.'),
  })
  .partial();

export const fasstSettings = z
  .strictObject({
    grid: section({
      from: nonNegative.describe('Length at birth, cm (0).'),
      to: positive.describe('Well above any likely Linf.'),
      width: positive.describe('Of a cell (a fiftieth of the grid).'),
    }),
    scheme: section({
      limiter: schemeSchema.shape.limiter.unwrap(),
      stepping: schemeSchema.shape.stepping.unwrap(),
      splitting: schemeSchema.shape.splitting.unwrap(),
      stepsPerMonth: schemeSchema.shape.stepsPerMonth.unwrap(),
    }).describe("As the operating model's."),
    growth,
    mass: section({ a: positive, b: positive }).describe('a L^b, in kg.'),
    maturity: z
      .union([lengthCurve, z.strictObject({ shareOfLinf: parameter(z.number().min(0).lt(1)) })])
      .describe('A curve, or a knife edge at a share of growth.linf.'),
    femaleShare: z.union([z.number().gt(0).max(1), lengthCurve]).describe('A number or a curve (1).'),
    naturalMortality: z.union([parameter(positive), lengthCurve]).describe('Per year: one rate, or a table.'),
    naturalMortalityWalk: section(lengthWalkFields).describe('A walk over length.'),
    naturalMortalityPrior: z
      .strictObject({ centre: z.union([positive, lengthCurve]), sd: positive })
      .describe('A normal prior on ln M in every cell from recruitment on.'),
    recruitment: section({
      r0: parameter(positive).describe('Unfished recruits in a year (estimate).'),
      steepness,
      length: nonNegative.describe('No fish dies below this length, cm (0).'),
      season: monthlyWeights.describe('Relative spawning in January to December.'),
      sd: nonNegative.describe('Of the yearly log deviation that zones share. Never estimated (0.4).'),
      autocorrelation: correlation.describe('Of that deviation (0).'),
      monthlySd: nonNegative.describe('Of a further one in each zone and month. Never estimated (0).'),
      phase,
    }),
    zones: z.record(name, zone).describe('The zones of the data (those of the effort table).'),
    merge: z.record(name, z.array(name).min(2)).describe('Zones to treat as one, under a new name.'),
    movement: z.record(name, border).describe('An entry for each pair of adjacent zones.'),
    fleets: z.record(name, fleet).describe('An entry for each fleet of the effort table.'),
    initialEffort: rate.describe(
      "The stock starts in equilibrium at this multiple of the first year's fishing (0).",
    ),
    spinUpYears: z.int().min(3).max(500).describe('Years in which the unfished stock builds up (10/M).'),
    catchUnit: z.enum(['t', 'kg', 'numbers']).describe('For a catch table without a unit column.'),
    lengths: section({ varianceFactor: positive.describe('kappa, which is never estimated (1).') }),
    tags: z
      .record(name, tagProgramme)
      .describe('By programme. A group belongs to the one that starts its name.'),
    otoliths: section({
      likelihood: z.enum(['gaussian', 'age-given-length']).describe('Which term to fit (age-given-length).'),
      sd: positive.describe('Of length at age in the Gaussian term, cm (a twentieth of the grid).'),
      maxAge: z.int().min(1).max(100).describe('The plus group of the other term (above the oldest fish).'),
    }),
    weights: section({
      catch: positive,
      lengths: nonNegative,
      otoliths: nonNegative,
      catchability: positive,
      naturalMortality: positive,
      recruitment: positive,
      tags: nonNegative,
      priors: nonNegative,
    }).describe('Multiply the components (1). A table with a weight of 0 is left out.'),
    earlyF: z
      .strictObject({ centre: positive, sd: positive })
      .describe('A normal penalty on the log of mean yearly F, before the last phase.'),
    standardErrors: z.boolean().describe('Compute them where they are asked for (true; false in a study).'),
    startOffset: z.number().min(0).lt(1).describe('In a study: how far from the truth searches start (0.3).'),
  })
  .partial();

export type FasstSettings = z.infer<typeof fasstSettings>;
export type GrowthSettings = NonNullable<FasstSettings['growth']>;
export type BorderSettings = z.infer<typeof border>;
export type FleetSettings = z.infer<typeof fleet>;
export type LengthWalk = NonNullable<FasstSettings['naturalMortalityWalk']>;
export type Wave = Pick<NonNullable<BorderSettings['seasonal']>, keyof typeof waveFields>;
export type Component = keyof NonNullable<FasstSettings['weights']>;
