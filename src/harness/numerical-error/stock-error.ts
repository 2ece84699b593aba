import { basename } from 'node:path';
import { cross, sort } from 'd3-array';
import type { Resolution } from '../../operating-models/operating-model.js';
import { override } from '../../settings/override.js';
import { asTree, type Tree, valueAt } from '../../settings/tree.js';
import { SECOND_ORDER } from '../../transport/scheme.js';
import { largestError, richardsonLimit } from '../../verification/richardson.js';
import { QUANTITIES, type Quantity, type Solution, stockSolver } from './solve-stock.js';
import { changedStock, stockOf, underScheme } from './stock-alone.js';

/** The relative error that a stock should stay under. */
export const GOAL = 0.01;

/** Finer grids cost as their square or more, so the search for a remedy ends. */
const MOST_TRIES = 12;

export interface Accuracy extends Omit<Solution, 'values' | 'firstYear'> {
  /** Relative to Richardson's limit. For a series, the largest of any year. */
  readonly errors: Readonly<Record<Quantity, number>>;
  readonly largestError: number;
}

export interface StockError {
  readonly passed: boolean;
  /** As the study has it. A series is shown in the year of its largest error. */
  readonly quantities: readonly {
    quantity: Quantity;
    year: number | null;
    value: number;
    limit: number;
    error: number;
  }[];
  /** The study's own scheme, on its own grid and then on finer ones. */
  readonly grids: readonly Accuracy[];
  /** Where it did not pass: the cheapest settings found that do, and their time as a multiple of the present one. */
  readonly remedy?: Accuracy & { readonly settings: Tree; readonly cost: number };
  /** Other schemes, each on the study's grid and on the next. */
  readonly others: readonly Accuracy[];
}

/** Undefined for a stock without numerical error. `schemes` are settings to set beside its own. */
export function stockError(settings: Tree, seed: number, schemes: readonly Tree[]): StockError | undefined {
  const { resolution } = stockOf(settings);
  if (!resolution) return undefined;
  const solve = stockSolver(seed);
  const onGrids = (own: Tree, parts: readonly number[]): Solution[] =>
    parts.flatMap((part) => solve(changedStock(own, resolution.finer(part, part))) ?? []);

  // A trusted scheme gives the limit, so one that converges to a wrong answer shows as wrong.
  const trusted = underScheme(settings, SECOND_ORDER, resolution);
  // The finest goes first, which warms the code for the short runs.
  const converging = onGrids(trusted, [4, 2, 1]).reverse();
  // This throws, with the limit that the finer grid passes.
  if (converging.length < 2) stockOf(changedStock(trusted, resolution.finer(2, 2)));
  const limitOf = (quantity: Quantity): number[] =>
    richardsonLimit(
      converging.map(({ values }) => values[quantity]),
      2,
    );
  const accuracyOf = (solution: Solution): Accuracy => {
    const errors = QUANTITIES.map(
      (quantity) => [quantity, largestError(solution.values[quantity], limitOf(quantity)).error] as const,
    );
    return {
      scheme: solution.scheme,
      width: solution.width,
      stepsPerMonth: solution.stepsPerMonth,
      seconds: solution.seconds,
      errors: Object.fromEntries(errors) as Accuracy['errors'],
      largestError: Math.max(...errors.map(([, error]) => Math.abs(error))),
    };
  };

  const own = onGrids(settings, [1, 2, 4]);
  const grids = own.map(accuracyOf);
  const passed = grids[0].largestError < GOAL;
  const findRemedy = (): StockError['remedy'] => {
    for (const change of remedies(settings, resolution).slice(0, MOST_TRIES)) {
      const solution = solve(changedStock(settings, change));
      const accuracy = solution && accuracyOf(solution);
      if (accuracy && accuracy.largestError < GOAL)
        return { ...accuracy, settings: change, cost: accuracy.seconds / grids[0].seconds };
    }
    return undefined;
  };
  return {
    passed,
    quantities: QUANTITIES.map((quantity) => {
      const [values, limits] = [own[0].values[quantity], limitOf(quantity)];
      const { at, error } = largestError(values, limits);
      const year = quantity === 'ssb' || quantity === 'catch' ? own[0].firstYear + at : null;
      return { quantity, year, value: values[at], limit: limits[at], error };
    }),
    grids,
    remedy: passed ? undefined : findRemedy(),
    others: schemes.flatMap((scheme) =>
      onGrids(underScheme(settings, scheme, resolution), [1, 2])
        .filter((solution) => !own.includes(solution))
        .map(accuracyOf)
        .map((each) =>
          typeof scheme.module === 'string' && each.scheme === grids[0].scheme
            ? { ...each, scheme: `${each.scheme} (${basename(scheme.module)})` }
            : each,
        ),
    ),
  };
}

/** In order of their likely cost. A module's scheme is kept, and only refined. */
function remedies(settings: Tree, resolution: Resolution): Tree[] {
  if (resolution.stepsPerMonth === undefined) return [2, 4, 8, 16].map((cells) => resolution.finer(cells, 1));
  const written = asTree(valueAt(settings, ['operatingModel', 'scheme']));
  const parts = resolution.scheme.split('/');
  const needed = Object.entries(SECOND_ORDER).filter(([, name]) => !parts.includes(name));
  const scheme = 'module' in written || needed.length === 0 ? {} : { scheme: Object.fromEntries(needed) };
  const refinements = sort(cross([1, 2, 4], [1, 2, 4, 8, 16]), ([cells, steps]) => cells * (cells + steps));
  return refinements.map(([cells, steps]) => asTree(override(scheme, resolution.finer(cells, steps))));
}
