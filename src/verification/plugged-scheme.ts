import { z } from 'zod';
import { InputError, messageOf } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { type Limiter, LIMITERS } from '../transport/limiters.js';
import {
  OPERATORS,
  type Scheme,
  schemeSchema,
  type SchemeSettings,
  SPLITTINGS,
  STEPPINGS,
} from '../transport/scheme.js';

/** A `Scheme` in which any part may be the name of a built-in one. */
export interface SchemeDefinition extends Pick<Scheme, 'name' | 'order'> {
  readonly limiter: Scheme['limiter'] | SchemeSettings['limiter'];
  readonly stages: Scheme['stages'] | SchemeSettings['stepping'];
  readonly splitting: Scheme['splitting'] | SchemeSettings['splitting'];
}

const names = schemeSchema.shape;
const limiterNames = names.limiter.unwrap();

const definitionSchema: z.ZodType<SchemeDefinition> = z.strictObject({
  name: z.string().trim().min(1),
  order: z.int().min(1),
  limiter: z.custom<SchemeDefinition['limiter']>(
    (value) => limiterNames.safeParse(value).success || hasSlope(value),
    `expected ${limiterNames.options.map((name) => `"${name}"`).join(', ')} or { slope(below, above) }`,
  ),
  stages: z.union([names.stepping.unwrap(), z.array(z.number().min(0).lt(1)).min(1)]),
  splitting: z.union([
    names.splitting.unwrap(),
    z
      .array(z.enum(OPERATORS))
      .refine(
        (listed) => OPERATORS.every((operator) => listed.includes(operator)),
        `expected each of ${OPERATORS.join(', ')} at least once`,
      ),
  ]),
});

function hasSlope(value: unknown): boolean {
  return typeof value === 'object' && value !== null && typeof Reflect.get(value, 'slope') === 'function';
}

/** Checks a user's definition, and looks up the parts that it names. */
export function pluggedScheme(written: unknown): Scheme {
  const { name, order, limiter, stages, splitting } = parseSettings(definitionSchema, written);
  return {
    name,
    order,
    limiter: typeof limiter === 'string' ? LIMITERS[limiter] : reportingErrors(limiter, name),
    stages: typeof stages === 'string' ? STEPPINGS[stages] : stages,
    splitting: typeof splitting === 'string' ? SPLITTINGS[splitting] : splitting,
  };
}

function reportingErrors(limiter: Limiter, scheme: string): Limiter {
  const refusal = (what: string, below: number, above: number): Error =>
    new InputError(`scheme "${scheme}": limiter.slope(${below}, ${above}) ${what}`);
  return {
    slope(below, above) {
      let slope: unknown;
      try {
        slope = limiter.slope(below, above);
      } catch (error) {
        throw refusal(`threw: ${messageOf(error)}`, below, above);
      }
      if (typeof slope === 'number') return slope;
      throw refusal(`returned ${typeof slope}; expected a number`, below, above);
    },
  };
}
