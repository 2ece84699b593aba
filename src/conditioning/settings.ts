import { z } from 'zod';
import { ageStructuredSchema } from '../operating-models/age-structured/settings.js';
import { correlation, nonNegative } from '../settings/schemas.js';

const { growth, lengthClasses, mass, maturity, femaleShare, maxF, changes } = ageStructuredSchema.shape;

export const conditionedSchema = z.strictObject({
  data: z.string().min(1).describe("The data set to which CATCH'EM is fitted, from this file's folder."),
  settings: z
    .union([z.string().min(1), z.record(z.string(), z.unknown())])
    .optional()
    .describe("CATCH'EM's settings: a file in place of the data's catchem.yaml, or a map laid over it."),
  draw: z
    .boolean()
    .default(true)
    .describe("Draws each replicate's history from the fit's covariance. Otherwise all have its estimates."),
  hold: z
    .array(z.string())
    .default([])
    .describe('Parameters of the fit, by name, that stay at their estimates while the rest are drawn.'),
  growth: growth.describe('Length at age, for anything by length.'),
  lengthClasses,
  mass: mass.optional().describe("In kg: one for each age, or a L^b. The default is the fit's setting."),
  maturity: maturity.optional().describe("A curve. The default is the fit's setting."),
  femaleShare,
  recruitment: z
    .strictObject({
      curve: z
        .enum(['beverton-holt', 'ricker'])
        .optional()
        .describe("The default is the fit's setting, or beverton-holt."),
      steepness: z.number().gt(0.2).optional().describe("The default is the fit's setting."),
      sd: nonNegative
        .optional()
        .describe("Of log recruitment. The default is that of the replicate's history."),
      autocorrelation: correlation
        .optional()
        .describe("Of log recruitment. The default is that of the replicate's history."),
    })
    .prefault({}),
  maxF,
  changes,
});

export type ConditionedSettings = z.infer<typeof conditionedSchema>;
