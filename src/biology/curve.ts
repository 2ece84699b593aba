import { z } from 'zod';
import { settingError } from '../settings/input-error.js';
import { exactlyOneOf, nonNegative, positive, proportion } from '../settings/schemas.js';

const logistic = z
  .strictObject({
    type: z.literal('logistic'),
    a50: z.number().optional(),
    a95: z.number().optional(),
    l50: z.number().optional(),
    l95: z.number().optional(),
  })
  .refine(({ a50, a95, l50, l95 }) => {
    const given = [a50, a95, l50, l95].map((point) => Number(point !== undefined)).join('');
    return given === '1100' || given === '0011';
  }, "give a50 and a95, or l50 and l95 (null removes a preset's value)")
  .refine(({ a50, a95, l50, l95 }) => (a50 ?? l50) !== (a95 ?? l95), 'the 50% and 95% points must differ');

const dome = z
  .strictObject({
    type: z.literal('dome'),
    peakAge: z.number().optional(),
    peakLength: z.number().optional(),
    leftSd: positive,
    rightSd: positive,
    final: proportion.default(0).describe('The level to which the right side falls.'),
  })
  .refine(...exactlyOneOf('peakAge', 'peakLength'));

const knifeEdge = z
  .strictObject({ type: z.literal('knife-edge'), age: z.number().optional(), length: z.number().optional() })
  .refine(...exactlyOneOf('age', 'length'));

const points = z
  .array(z.number())
  .min(1)
  .refine(
    (values) => values.every((value, index) => index === 0 || value > values[index - 1]),
    'must ascend',
  );

const table = z
  .strictObject({
    type: z.literal('table'),
    ages: points.optional(),
    lengths: points.optional(),
    values: z.array(nonNegative),
  })
  .refine(...exactlyOneOf('ages', 'lengths'))
  .refine(
    ({ ages, lengths, values }) => (ages ?? lengths ?? values).length === values.length,
    'give one value for each age or length',
  );

/** Selectivity or maturity: a value for each age, or a curve over age or length. */
export const curveSchema = z.union([
  z.array(nonNegative),
  z.discriminatedUnion('type', [logistic, dome, knifeEdge, table]),
]);

export const maturitySchema = curveSchema.refine(
  (curve) =>
    Array.isArray(curve) ||
    curve.type !== 'logistic' ||
    (curve.a95 ?? curve.l95 ?? 0) > (curve.a50 ?? curve.l50 ?? 0),
  'maturity must rise: give the 95% point above the 50% point',
);

export type CurveSettings = z.infer<typeof curveSchema>;

export interface Curve {
  readonly by: 'age' | 'length';
  readonly at: (ageOrLength: number) => number;
}

/** `ages` gives a plain list its meaning. Such a list holds its value through each year of age. */
export function curveOf(settings: CurveSettings, ages: readonly number[]): Curve {
  if (Array.isArray(settings)) {
    checkOnePerAge(settings, ages);
    return { by: 'age', at: (age) => settings[Math.floor(age) - ages[0]] };
  }
  const over = (age: unknown, at: Curve['at']): Curve => ({ by: age === undefined ? 'length' : 'age', at });
  switch (settings.type) {
    case 'logistic': {
      const half = settings.a50 ?? settings.l50 ?? NaN;
      const width = (settings.a95 ?? settings.l95 ?? NaN) - half;
      return over(settings.a50, (x) => 1 / (1 + Math.exp((-Math.log(19) * (x - half)) / width)));
    }
    case 'dome': {
      const { leftSd, rightSd, final } = settings;
      const peak = settings.peakAge ?? settings.peakLength ?? NaN;
      const bell = (x: number, sd: number): number => Math.exp(-0.5 * ((x - peak) / sd) ** 2);
      return over(settings.peakAge, (x) =>
        x < peak ? bell(x, leftSd) : final + (1 - final) * bell(x, rightSd),
      );
    }
    case 'knife-edge': {
      const edge = settings.age ?? settings.length ?? NaN;
      return over(settings.age, (x) => (x >= edge ? 1 : 0));
    }
    case 'table':
      return over(settings.ages, (x) =>
        interpolate(settings.ages ?? settings.lengths ?? [], settings.values, x),
      );
  }
}

/** Linear between the points and flat beyond them. */
function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const next = xs.findIndex((point) => point > x);
  if (next <= 0) return ys[next === 0 ? 0 : ys.length - 1];
  return ys[next - 1] + ((ys[next] - ys[next - 1]) * (x - xs[next - 1])) / (xs[next] - xs[next - 1]);
}

export function checkOnePerAge(values: readonly number[], ages: readonly number[]): void {
  if (values.length === ages.length) return;
  const range = `${ages[0]} to ${ages[ages.length - 1]}`;
  throw settingError(
    [],
    `expected ${ages.length} values, one for each age from ${range}, got ${values.length}`,
  );
}
