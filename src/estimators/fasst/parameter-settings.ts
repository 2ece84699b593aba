import { z } from 'zod';
import { nonNegative, positive, proportion } from '../../settings/schemas.js';

export interface Estimated {
  readonly start?: number;
  readonly phase?: number;
  readonly bounds?: readonly [lower: number, upper: number];
  readonly prior?: { readonly centre: number; readonly sd: number };
}

/** A number is fixed. `known` is the operating model's value, in a study. */
export type ParameterSetting = number | 'estimate' | 'known' | Estimated;

export const LAST_PHASE = 9;

export const phase = z
  .int()
  .min(1)
  .max(LAST_PHASE)
  .optional()
  .describe('The first phase in which it is free.');

export function parameter(value: z.ZodNumber): z.ZodType<ParameterSetting> {
  return z.union([
    value,
    z.enum(['estimate', 'known']),
    z.strictObject({
      start: value.optional().describe('Where the search starts.'),
      phase,
      bounds: z
        .tuple([value, value])
        .refine(([lower, upper]) => lower < upper, 'the first must be below the second')
        .optional()
        .describe('The least and the most that it may be.'),
      prior: z
        .strictObject({ centre: value, sd: positive })
        .optional()
        .describe('A normal prior on the scale of the search, which for most parameters is the log.'),
    }),
  ]);
}

const length = parameter(positive).optional();

export const lengthCurve = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('logistic'), l50: length, l95: length }),
  z.strictObject({
    type: z.literal('dome'),
    peakLength: length,
    leftSd: length,
    rightSd: length,
    final: parameter(proportion).optional().describe('The level to which the right side falls (0).'),
  }),
  z.strictObject({ type: z.literal('knife-edge'), length: parameter(nonNegative).optional() }),
  z
    .strictObject({
      type: z.literal('table'),
      lengths: z
        .array(z.number())
        .min(1)
        .refine((lengths) => lengths.every((each, at) => at === 0 || each > lengths[at - 1]), 'must ascend'),
      values: z.array(parameter(nonNegative)),
    })
    .refine(({ lengths, values }) => lengths.length === values.length, 'give one value for each length'),
]);

export type LengthCurve = z.infer<typeof lengthCurve>;

export function isEstimated(setting: ParameterSetting | undefined): boolean {
  return setting !== undefined && setting !== 'known' && typeof setting !== 'number';
}
