import { z } from 'zod';
import { maturitySchema } from '../../biology/curve.js';
import { nonNegative, orderedPair, positive } from '../../settings/schemas.js';
import { changesSchema } from '../../settings/timeline.js';
import { fleetFields, namedFleets, recruitmentFields, structuredHistorySchema } from '../shared-settings.js';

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
    steepness: z.number().gt(0.2),
    ...recruitmentFields,
  })
  .refine(({ curve, steepness }) => curve === 'ricker' || steepness <= 1, {
    path: ['steepness'],
    error: 'a Beverton-Holt steepness is at most 1',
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
  maturity: maturitySchema,
  femaleShare: z.number().gt(0).max(1).default(1).describe('The share of mature mass that counts as SSB.'),
  recruitment,
  fleets: namedFleets(
    z.strictObject({
      ...fleetFields,
      catchMass: z
        .array(nonNegative)
        .optional()
        .describe('Mean mass in its catch at each age, in kg. The default is mass.'),
    }),
  ),
  history: structuredHistorySchema,
  maxF: positive.default(5).describe('The cap on F, per year.'),
  changes: changesSchema,
});

export type AgeStructuredSettings = z.infer<typeof ageStructuredSchema>;
