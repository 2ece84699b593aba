import { z } from 'zod';
import { InputError, messageOf } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { exactlyOneOf } from '../settings/schemas.js';
import { type Limiter, LIMITERS } from '../transport/limiters.js';
import {
  type Flux,
  type Grow,
  growthByFlux,
  growthByWholeStep,
  type Refusal,
} from '../transport/own-growth.js';
import {
  OPERATORS,
  type Scheme,
  schemeSchema,
  type SchemeSettings,
  SPLITTINGS,
  STEPPINGS,
} from '../transport/scheme.js';
import { isMachineFault, noteMachineFault } from './machine-fault.js';
import { guardedCall } from './user-call.js';

interface Common extends Pick<Scheme, 'name' | 'order' | 'positive'> {
  readonly splitting: Scheme['splitting'] | SchemeSettings['splitting'];
}

type Stages = Scheme['stages'] | SchemeSettings['stepping'];

/** A scheme by MUSCL. Any part may be the name of a built-in one. */
export interface SchemeDefinition extends Common {
  readonly limiter: Limiter | SchemeSettings['limiter'];
  readonly stages: Stages;
}

/** What a scheme's module exports. Beside `flux` or `grow`, the stages serve dispersion alone. */
export type SchemeModule =
  | SchemeDefinition
  | (Common & { readonly stages?: Stages } & ({ readonly flux: Flux } | { readonly grow: Grow }));

const names = schemeSchema.shape;
const limiterNames = names.limiter.unwrap();

const isFunction = (value: unknown): boolean => typeof value === 'function';

const definitionSchema = z
  .strictObject({
    name: z.string().trim().min(1),
    order: z.int().min(1),
    limiter: z
      .custom<SchemeDefinition['limiter']>(
        (value) => limiterNames.safeParse(value).success || hasSlope(value),
        `expected ${limiterNames.options.map((name) => `"${name}"`).join(', ')} or { slope(below, above) }`,
      )
      .optional(),
    flux: z.custom<Flux>(isFunction, 'expected a function').optional(),
    grow: z.custom<Grow>(isFunction, 'expected a function').optional(),
    positive: z.boolean().optional(),
    stages: z.union([names.stepping.unwrap(), z.array(z.number().min(0).lt(1)).min(1)]).default('heun'),
    splitting: z.union([
      names.splitting.unwrap(),
      z
        .array(z.enum(OPERATORS))
        .refine(
          (listed) => OPERATORS.every((operator) => listed.includes(operator)),
          `expected each of ${OPERATORS.join(', ')} at least once`,
        ),
    ]),
  })
  .refine(...exactlyOneOf('limiter', 'flux', 'grow'));

function hasSlope(value: unknown): boolean {
  return typeof value === 'object' && value !== null && typeof Reflect.get(value, 'slope') === 'function';
}

/** Checks a user's definition, and looks up the parts that it names. Errors name its `file`, if it has one. */
export function pluggedScheme(written: unknown, file?: string): Scheme {
  const { name, order, positive, limiter, flux, grow, stages, splitting } = parseSettings(
    definitionSchema,
    written,
  );
  const place = file ?? `scheme "${name}"`;
  const refusal: Refusal = (what) => new InputError(`${place}: ${what}`);
  return {
    name,
    order,
    positive,
    limiter: typeof limiter === 'string' ? LIMITERS[limiter] : limiter && reportingErrors(limiter, refusal),
    growth: flux
      ? growthByFlux(flux.bind(written), refusal)
      : grow && growthByWholeStep(grow.bind(written), refusal),
    stages: typeof stages === 'string' ? STEPPINGS[stages] : stages,
    splitting: typeof splitting === 'string' ? SPLITTINGS[splitting] : splitting,
    guard: guardOf(place, refusal),
  };
}

function guardOf(place: string, refusal: Refusal): Scheme['guard'] {
  return (steps) => {
    const progress = { hasBegun: false };
    const begin = (): ReturnType<typeof steps> => {
      progress.hasBegun = true;
      return steps();
    };
    try {
      return guardedCall(() => place, begin);
    } catch (error) {
      if (isMachineFault(error)) throw noteMachineFault(messageOf(error), error);
      // Steps that are known to hang are refused before they begin.
      throw progress.hasBegun ? error : refusal(messageOf(error));
    }
  };
}

function reportingErrors(limiter: Limiter, refuse: Refusal): Limiter {
  const refusal = (what: string, below: number, above: number): Error =>
    refuse(`limiter.slope(${below}, ${above}) ${what}`);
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
