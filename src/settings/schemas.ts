import { z } from 'zod';

export const positive = z.number().positive();
export const nonNegative = z.number().nonnegative();
export const proportion = z.number().min(0).max(1);
export const correlation = z.number().gt(-1).lt(1);
export const year = z.int().min(0).max(9999);
export const month = z.int().min(1).max(12);
export const monthlyWeights = z
  .array(nonNegative)
  .length(12)
  .refine((weights) => weights.some((weight) => weight > 0), 'at least one month must be above zero');

/** `[first, last]`, both included. */
export function orderedPair(end: z.ZodNumber): z.ZodType<[number, number]> {
  return z.tuple([end, end]).refine(([first, last]) => first <= last, 'the first must not exceed the second');
}

/** A refinement: exactly one of these keys is given. */
export function exactlyOneOf(...keys: string[]): [(settings: object) => boolean, string] {
  return [
    (settings) => keys.filter((key) => Reflect.get(settings, key) !== undefined).length === 1,
    `give exactly one of ${keys.join(', ')} (null removes a preset's value)`,
  ];
}
