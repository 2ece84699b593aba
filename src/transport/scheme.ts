import { z } from 'zod';
import { type Limiter, LIMITERS } from './limiters.js';

export const OPERATORS = ['growth', 'dispersion', 'movement', 'deaths'] as const;
export type Operator = (typeof OPERATORS)[number];

/** How the equation is solved. */
export interface Scheme {
  readonly name: string;
  /** The order of convergence that it claims when cell width and time step shrink together. */
  readonly order: number;
  readonly limiter: Limiter;
  /**
   * Runge-Kutta stages in Shu-Osher form. Each takes an Euler step from the stage before, then mixes in this
   * share of the starting state: [0] is Euler, [0, 1/2] Heun and [0, 3/4, 1/3] third order.
   */
  readonly stages: readonly number[];
  /** The operators in turn. One that is listed n times acts for 1/n of the step each time. */
  readonly splitting: readonly Operator[];
}

export const STEPPINGS = { euler: [0], heun: [0, 0.5] };
export const SPLITTINGS: Record<'lie' | 'strang', readonly Operator[]> = {
  lie: ['growth', 'dispersion', 'movement', 'deaths'],
  strang: ['deaths', 'movement', 'dispersion', 'growth', 'dispersion', 'movement', 'deaths'],
};

function choice<Name extends string>(table: Record<Name, unknown>): z.ZodEnum<{ [Key in Name]: Key }> {
  return z.enum(Object.keys(table) as Name[]);
}

export const schemeSchema = z.strictObject({
  limiter: choice(LIMITERS).default('van-leer'),
  stepping: choice(STEPPINGS).default('heun'),
  splitting: choice(SPLITTINGS).default('lie'),
  stepsPerMonth: z
    .int()
    .min(1)
    .max(64)
    .optional()
    .describe('Times that the splitting is applied in a month (1).'),
});

export type SchemeSettings = z.infer<typeof schemeSchema>;

export function schemeOf({ limiter, stepping, splitting, stepsPerMonth }: SchemeSettings): Scheme {
  const scheme = {
    name: `${limiter}/${stepping}/${splitting}`,
    order: limiter !== 'upwind' && stepping !== 'euler' && splitting !== 'lie' ? 2 : 1,
    limiter: LIMITERS[limiter],
    stages: STEPPINGS[stepping],
    splitting: SPLITTINGS[splitting],
  };
  return inSteps(scheme, stepsPerMonth);
}

/** The scheme that takes this many steps in place of each one. */
export function inSteps(scheme: Scheme, steps = 1): Scheme {
  return { ...scheme, splitting: new Array<readonly Operator[]>(steps).fill(scheme.splitting).flat() };
}

/** How far into a step's growth its deaths fall, on average: 1 under Lie splitting and 1/2 under Strang. */
export function timeOfDeaths({ splitting }: Scheme): number {
  const growths = (turns: readonly Operator[]): number => turns.filter((turn) => turn === 'growth').length;
  const grown = splitting.flatMap((turn, at) => (turn === 'deaths' ? growths(splitting.slice(0, at)) : []));
  return grown.reduce((total, count) => total + count) / (grown.length * growths(splitting));
}

/** Every combination of the settings. */
export function builtInSchemes(): Scheme[] {
  const { limiter, stepping, splitting } = schemeSchema.shape;
  return limiter
    .unwrap()
    .options.flatMap((limiter) =>
      stepping
        .unwrap()
        .options.flatMap((stepping) =>
          splitting.unwrap().options.map((splitting) => schemeOf({ limiter, stepping, splitting })),
        ),
    );
}
