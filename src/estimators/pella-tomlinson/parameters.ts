import { settingError } from '../../settings/input-error.js';
import { ratePerCmax, STABLE_RATE } from './curve.js';
import { curveOf, type PellaTomlinsonSettings } from './settings.js';

/** The model's values once `implied` is resolved. */
export type Assumptions = Readonly<Record<'shape' | 'cmax' | 'initialDepletion', number | 'estimate'>>;

/** An estimated parameter. The search works on its logarithm. */
export interface Parameter {
  readonly name: 'capacity' | 'rate' | 'shape' | 'initialDepletion';
  readonly lower: number;
  readonly upper: number;
  /** Where a search with no scan starts, for want of an earlier fit. */
  readonly typical: number;
  /** The values at which the search scans K. */
  readonly grid: readonly number[];
  /** What to tell the user of a fit that ends on each bound. */
  readonly onBound: { readonly lower: string; readonly upper: string };
}

/** K over the largest catch, so that neither bounds nor search depend on the unit. */
const CAPACITY: Parameter = {
  name: 'capacity',
  lower: 0.1,
  upper: 1e4,
  typical: 20,
  grid: [],
  onBound: {
    lower: 'K is on its lower bound, a tenth of the largest catch.',
    upper: 'K is on its upper bound, 10,000 times the largest catch: the index shows no effect of fishing.',
  },
};

/** Stands in for cmax, since stability is a bound on the rate whatever the shape. */
const RATE: Parameter = {
  name: 'rate',
  lower: 0.001,
  upper: STABLE_RATE,
  typical: 0.3,
  grid: [0.001, 0.015, 0.05, 0.1, 0.18, 0.3, 0.45, 0.7, 1, 1.35, 1.7, STABLE_RATE],
  onBound: {
    lower: 'cmax is on its lower bound: the data show no surplus production. Consider fixing cmax.',
    upper: 'cmax is on its upper bound, beyond which the stock is unstable. Consider fixing cmax.',
  },
};

const SHAPE: Parameter = {
  name: 'shape',
  lower: 0.05,
  upper: 25,
  typical: 2,
  grid: [0.05, 0.3, 0.7, 1.2, 2, 3.5, 6, 12, 25],
  onBound: {
    lower: 'shape is on its lower bound, 0.05. Consider fixing it.',
    upper: 'shape is on its upper bound, 25 or the largest that keeps the stock stable. Consider fixing it.',
  },
};

const INITIAL_DEPLETION: Parameter = {
  name: 'initialDepletion',
  lower: 0.01,
  upper: 5,
  typical: 1,
  grid: [0.01, 0.04, 0.12, 0.25, 0.45, 0.7, 1, 1.4, 2.4, 5],
  onBound: {
    lower: 'initialDepletion is on its lower bound, 0.01. Consider fixing it.',
    upper: 'initialDepletion is on its upper bound, 5. Consider fixing it.',
  },
};

export function assumptionsOf(settings: PellaTomlinsonSettings): Assumptions {
  const { shape, cmax } = curveOf(settings);
  if (shape === 'implied' || cmax === 'implied') {
    throw settingError(
      [settings.preset === 'implied' ? 'preset' : shape === 'implied' ? 'shape' : 'cmax'],
      '"implied" needs the operating model of a study. Use preset implied-high or implied-low, or give numbers',
    );
  }
  return { shape, cmax, initialDepletion: settings.initialDepletion };
}

/** Refuses a fixed cmax under which even an unfished stock would not settle. */
export function checkStability(shape: number | 'estimate', cmax: number | 'estimate'): void {
  const limit = STABLE_RATE / ratePerCmax(shape === 'estimate' ? SHAPE.lower : shape);
  if (cmax === 'estimate' || cmax <= limit) return;
  throw settingError(
    ['cmax'],
    `expected at most ${limit.toPrecision(3)}, above which the stock is unstable, got ${cmax}. ` +
      "cmax is MSY/K, a quarter of Schaefer's r",
  );
}

/** The estimated parameters, K first. */
export function freeParameters({ shape, cmax, initialDepletion }: Assumptions): Parameter[] {
  checkStability(shape, cmax);
  const parameters = [CAPACITY];
  if (cmax === 'estimate') parameters.push(RATE);
  if (shape === 'estimate') parameters.push(cmax === 'estimate' ? SHAPE : stableShapes(cmax));
  if (initialDepletion === 'estimate') parameters.push(INITIAL_DEPLETION);
  return parameters;
}

/** With cmax fixed the rate rises with the shape, so bisection finds the largest stable one. */
function stableShapes(cmax: number): Parameter {
  let [stable, unstable] = [SHAPE.lower, SHAPE.upper];
  if (cmax * ratePerCmax(unstable) <= STABLE_RATE) return SHAPE;
  while (unstable - stable > 1e-9) {
    const middle = (stable + unstable) / 2;
    if (cmax * ratePerCmax(middle) <= STABLE_RATE) stable = middle;
    else unstable = middle;
  }
  return { ...SHAPE, upper: stable, grid: [...SHAPE.grid.filter((shape) => shape < stable), stable] };
}
