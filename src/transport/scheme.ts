import { z } from 'zod';
import { type Limiter, LIMITERS } from './limiters.js';
import type { Substeps } from './substeps.js';

export const OPERATORS = ['growth', 'dispersion', 'movement', 'deaths'] as const;
export type Operator = (typeof OPERATORS)[number];

/** A way to grow one zone's fish that is not MUSCL. */
export interface GrowthStep {
  /** From gamma at the faces. */
  readonly prepare: (rates: Float64Array, width: number, duration: number) => Substeps;
  /** In place. `inflow` fish enter from below. */
  readonly apply: (numbers: Float64Array, substeps: Substeps, inflow: number) => void;
}

/** How the equation is solved. */
export interface Scheme {
  readonly name: string;
  /** The order of convergence that it claims when cell width and time step shrink together. */
  readonly order: number;
  /** For growth by MUSCL, unless `growth` takes its place. */
  readonly limiter?: Limiter;
  readonly growth?: GrowthStep;
  /** False if it may leave a negative number of fish in a cell. */
  readonly positive?: boolean;
  /** For users' code: goes around many steps at once, to contain it and hold it to the time limit. */
  readonly guard?: <Result>(steps: () => Result) => Result;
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

export const schemeModuleSchema = z.strictObject({
  module: z.string().describe('A file that exports your own scheme, in place of the three choices.'),
  stepsPerMonth: schemeSchema.shape.stepsPerMonth,
});

export type SchemeSettings = z.infer<typeof schemeSchema>;

/** The most accurate of the built-in schemes. */
export const SECOND_ORDER = { limiter: 'van-leer', stepping: 'heun', splitting: 'strang' };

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

export function guarded<Result>({ guard }: Scheme, steps: () => Result): Result {
  return guard ? guard(steps) : steps();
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
