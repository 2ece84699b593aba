import { z } from 'zod';
import { month, positive } from '../../settings/schemas.js';

export const DEFAULT_INDEX_SD = 0.2;
export const DEFAULT_DEVIATION_SD = 1;

export const depletionSettings = z.strictObject({
  model: z
    .enum(['catch-rate', 'depletion', 'selectivity', 'f-deviations'])
    .optional()
    .describe(
      'catch-rate fits the index alone. depletion adds the catch, with one F a season; selectivity shapes that F ' +
        'by a curve; f-deviations lets each month depart from the curve. Chosen from the data, if left out.',
    ),
  naturalMortality: positive.optional().describe('M, per year. Required, except in a study.'),
  firstMonth: month
    .optional()
    .describe('The calendar month in which a season starts. Chosen from the data, if left out.'),
  window: z
    .tuple([month, month])
    .optional()
    .describe(
      'The first and last calendar month in which the index is fitted, and with it the catch of the depletion ' +
        'and selectivity models. Chosen from the data, if left out.',
    ),
  meanMass: z
    .array(positive)
    .min(1)
    .max(12)
    .optional()
    .describe(
      'The mass of a caught fish in kg, month by month from firstMonth on. Needed for a catch or index in mass.',
    ),
  catchUnit: z
    .enum(['t', 'kg', 'numbers'])
    .optional()
    .describe('The unit of catches that have none in their table.'),
  indexUnit: z
    .enum(['mass', 'numbers'])
    .optional()
    .describe('What an index measures if its table does not say. Numbers, if left out.'),
  indices: z
    .array(z.string())
    .min(1)
    .optional()
    .describe('The names of the indices to fit. All monthly ones, if left out.'),
  indexTiming: z
    .enum(['start', 'mean'])
    .optional()
    .describe("Whether an index sees the numbers at the month's start (if left out) or their mean over it."),
  indexSelectivity: z
    .boolean()
    .default(false)
    .describe('Whether an index sees only the selected fish: q s N in place of q N.'),
  selectivity: z
    .enum(['logistic', 'dome', 'flat'])
    .optional()
    .describe('The curve of the selectivity and f-deviations models. Logistic, if a model is named.'),
  catchEquation: z
    .enum(['baranov', 'pope'])
    .default('baranov')
    .describe('baranov predicts the catch from F. pope takes it as exact, and removes it in mid-month.'),
  indexSd: z
    .union([positive, z.literal('data')])
    .optional()
    .describe(
      'The sd of the log of an index value (0.2, if left out), or data: from the cv column, as sd^2 = ln(1 + cv^2).',
    ),
  catchSd: positive
    .optional()
    .describe("The sd of the log of a month's catch. If left out, 0.05 in f-deviations and otherwise 0.2."),
  deviationSd: positive
    .optional()
    .describe("In f-deviations, the sd of the log of a month's F about the curve. 1, if left out."),
});

export type DepletionSettings = z.infer<typeof depletionSettings>;
export type ModelName = NonNullable<DepletionSettings['model']>;
export type CurveName = NonNullable<DepletionSettings['selectivity']>;

/** The model as named, or else the fullest that the other settings and the data allow. */
export function modelOf(settings: DepletionSettings, hasCatch: boolean): ModelName {
  if (settings.model) return settings.model;
  if (settings.catchEquation === 'pope') return settings.indexSelectivity ? 'selectivity' : 'depletion';
  return hasCatch ? 'f-deviations' : 'catch-rate';
}

export function hasCurve(model: ModelName): boolean {
  return model === 'selectivity' || model === 'f-deviations';
}

export function predictsCatch(model: ModelName, { catchEquation }: DepletionSettings): boolean {
  return model !== 'catch-rate' && catchEquation === 'baranov';
}

export function defaultCatchSd(model: ModelName): number {
  return model === 'f-deviations' ? 0.05 : 0.2;
}
