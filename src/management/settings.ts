import { z } from 'zod';
import { correlation, nonNegative, orderedPair, positive, proportion, year } from '../settings/schemas.js';

const lag = z.int().min(1).max(100);

const dataLag = z
  .union([
    lag,
    z
      .strictObject({
        catch: lag,
        index: lag,
        ages: lag,
        lengths: lag,
        effort: lag,
        tags: lag,
        otoliths: lag,
      })
      .partial(),
  ])
  .describe('A decision in year y sees data up to y minus this. By table, any left out is 1.');

const limits = z
  .strictObject({
    maxIncrease: nonNegative
      .optional()
      .describe('The largest rise from one catch limit to the next, as a share.'),
    maxDecrease: proportion.optional(),
    whenAbove: positive.optional().describe('Those two hold only while estimated B/BMSY is at least this.'),
    minTac: nonNegative.optional().describe('In t.'),
    maxTac: nonNegative.optional(),
  })
  .refine(({ minTac = 0, maxTac = Infinity }) => minTac <= maxTac, 'minTac must not exceed maxTac');

const response = {
  cut: proportion.optional().describe('The share by which each such decision lowers the last advice.'),
  procedure: z.string().optional().describe('Another procedure, whose advice is taken instead.'),
};
const oneResponse: [(given: { cut?: number; procedure?: string }) => boolean, string] = [
  ({ cut, procedure }) => cut === undefined || procedure === undefined,
  'give cut or procedure, not both',
];

const fallback = z
  .strictObject({
    ...response,
    after: z
      .strictObject({
        failures: z.int().min(2).describe('It takes over at this many such decisions in a row.'),
        ...response,
      })
      .refine(...oneResponse)
      .optional()
      .describe('A second response.'),
  })
  .refine(...oneResponse)
  .optional()
  .describe('What follows a failed fit, or data with nothing new. By default the last advice stands.');

const bias = z.number().gt(-1).describe('The lasting share by which fleets exceed their limit.');
const sd = nonNegative.describe('SD of the log of a further yearly error, with mean 1.');

/** A procedure may have its own of each. */
const cycleFields = {
  interval: z.int().min(1).describe('Years for which advice holds.'),
  dataLag,
  managementLag: z.int().min(0).describe('Years from a decision until its advice holds.'),
  limits,
  fallback,
  implementation: z.strictObject({ bias, sd }),
};

const typeOrMap = z.preprocess(
  (written) => (typeof written === 'string' ? { type: written } : written),
  z.looseObject({ type: z.string().optional() }),
);

const procedure = z
  .strictObject(cycleFields)
  .partial()
  .extend({
    estimator: z.string().optional().describe('A name under `estimators`, or `perfect` or `shortcut`.'),
    rule: typeOrMap,
    implementation: cycleFields.implementation.partial().optional(),
  });

export const managementSchema = z.strictObject({
  years: z.int().min(1).max(2000).default(30).describe('Years of closed loop after the history.'),
  interval: cycleFields.interval.default(1),
  dataLag: dataLag.default(1),
  managementLag: cycleFields.managementLag.default(0),
  limits: limits.default({}),
  fallback,
  agreedCatches: z
    .array(nonNegative)
    .default([])
    .describe('Catch limits in t for the first years, whatever the procedure.'),
  allocation: z
    .record(z.string(), nonNegative)
    .optional()
    .describe("Each fleet's weight in a catch limit. The default is its share of the last historical catch."),
  implementation: z.strictObject({ bias: bias.default(0), sd: sd.default(0) }).prefault({}),
  windows: z
    .array(orderedPair(year))
    .min(1)
    .optional()
    .describe('Spans of years for the statistics. The default is all.'),
  limitReference: positive
    .default(0.4)
    .describe('The limit for the risk statistics, as a multiple of SSBMSY.'),
  shutdownCatch: positive.default(0.1).describe('A catch below this multiple of MSY counts as a shutdown.'),
  procedures: z
    .record(z.string().min(1), procedure)
    .refine((procedures) => Object.keys(procedures).length > 0, 'at least one procedure is needed'),
});

export const standInSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('perfect') }),
  z.strictObject({
    type: z.literal('shortcut'),
    cv: nonNegative.default(0.2).describe('Of a lognormal error, with mean 1, in the biomass.'),
    autocorrelation: correlation.default(0.5).describe('Of its log, from year to year.'),
    bias: z.number().gt(-1).default(0),
  }),
]);

export type ManagementSettings = z.infer<typeof managementSchema>;
export type Cycle = z.infer<z.ZodObject<typeof cycleFields>>;
export type Response = z.infer<z.ZodObject<typeof response>>;
/** In place of an estimator: the truth, or the truth with noise. */
export type StandIn = z.infer<typeof standInSchema>;
