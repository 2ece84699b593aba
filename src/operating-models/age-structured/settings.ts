import { z } from 'zod';
import { curveSchema } from '../../biology/curve.js';
import { correlation, nonNegative, orderedPair, positive, year } from '../../settings/schemas.js';
import { changesSchema } from '../../settings/timeline.js';
import { fishingSchema, historyFields } from '../history.js';

const growth = z
  .strictObject({
    linf: positive.optional().describe('Von Bertalanffy asymptotic length, cm.'),
    k: positive.optional().describe('Von Bertalanffy rate, per year.'),
    t0: z.number().optional().describe('Age at length zero (0).'),
    lengths: z.array(positive).optional().describe('Mean length at each age, in place of a curve.'),
    sd: nonNegative.optional().describe('SD of length at age, cm.'),
    cv: nonNegative.optional().describe('CV of length at age (0.1, unless sd is given).'),
  })
  .refine(
    ({ linf, k, t0, lengths }) =>
      lengths ? (linf ?? k ?? t0) === undefined : linf !== undefined && k !== undefined,
    "give linf and k (and t0), or lengths (null removes a preset's value)",
  )
  .refine(
    ({ sd, cv }) => sd === undefined || cv === undefined,
    "give sd or cv (null removes a preset's value)",
  );

const recruitment = z
  .strictObject({
    curve: z.enum(['beverton-holt', 'ricker']).default('beverton-holt'),
    r0: positive.default(1e6).describe('Unfished recruits at the first age, in numbers.'),
    steepness: z.number().gt(0.2),
    sd: nonNegative.default(0).describe('SD of log recruitment.'),
    autocorrelation: correlation.default(0),
  })
  .refine(({ curve, steepness }) => curve === 'ricker' || steepness <= 1, {
    path: ['steepness'],
    error: 'a Beverton-Holt steepness is at most 1',
  });

const fleet = z.strictObject({
  selectivity: curveSchema,
  eras: z
    .array(z.strictObject({ from: year, selectivity: curveSchema }))
    .refine(
      (eras) => eras.every((era, index) => index === 0 || era.from > eras[index - 1].from),
      'years must ascend',
    )
    .default([])
    .describe('Selectivities that take over from the years given.'),
  catchability: positive.default(1).describe('F per unit effort where selectivity is 1.'),
  share: nonNegative.default(1).describe("The fleet's weight when history.fishing is divided."),
  season: z
    .array(nonNegative)
    .length(12)
    .refine((weights) => weights.some((weight) => weight > 0), 'at least one month must be above zero')
    .optional()
    .describe('Relative effort in January to December. Needs monthly steps.'),
  fishing: fishingSchema.optional().describe("The fleet's own history, in place of history.fishing."),
});

export const ageStructuredSchema = z.strictObject({
  ages: orderedPair(z.int().min(0).max(300))
    .refine(([first, last]) => last > first, 'at least two ages are needed')
    .describe('First and last age. Fish recruit at the first.'),
  plusGroup: z.boolean().default(true),
  timeStep: z.enum(['year', 'month']).default('year'),
  naturalMortality: z
    .union([
      positive,
      z.array(positive),
      z.strictObject({
        type: z.literal('lorenzen'),
        rate: positive,
        referenceAge: nonNegative,
        exponent: z.number().default(-0.288),
      }),
    ])
    .describe('Per year: one rate, one for each age, or a rate that follows a power of mass.'),
  growth: growth.optional(),
  lengthClasses: z
    .strictObject({ from: nonNegative.default(0), to: positive.optional(), width: positive.optional() })
    .optional()
    .describe('Lower edges of the first and last length class, and their width, in cm.'),
  mass: z
    .union([z.array(positive), z.strictObject({ a: positive, b: positive })])
    .describe('In kg: one for each age, or a L^b at mean length.'),
  maturity: curveSchema,
  femaleShare: z.number().gt(0).max(1).default(1).describe('The share of mature mass that counts as SSB.'),
  recruitment,
  fleets: z
    .record(z.string().min(1), fleet)
    .refine((fleets) => Object.keys(fleets).length > 0, 'at least one fleet is needed'),
  history: z
    .strictObject({
      ...historyFields,
      initialF: z
        .union([nonNegative, z.literal('first-year')])
        .optional()
        .describe("Start in equilibrium at this F, or at the first year's effort. The default is unfished."),
      initialDepletion: z.number().gt(0).max(1).optional().describe('Start in equilibrium at this SSB/SSB0.'),
    })
    .refine(
      ({ initialF, initialDepletion }) => initialF === undefined || initialDepletion === undefined,
      'give initialF or initialDepletion, not both',
    )
    .prefault({}),
  maxF: positive.default(5).describe('The cap on F, per year.'),
  changes: changesSchema,
});

export type AgeStructuredSettings = z.infer<typeof ageStructuredSchema>;
