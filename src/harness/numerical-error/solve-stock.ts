import { pastHistory } from '../../operating-models/past-history.js';
import { SettingError } from '../../settings/input-error.js';
import { type Tree, valueAt } from '../../settings/tree.js';
import { stockOf } from './stock-alone.js';

export const QUANTITIES = ['ssb', 'catch', 'msy', 'ssbmsy'] as const;
export type Quantity = (typeof QUANTITIES)[number];

const [MOST_RUNS, SECONDS_TO_TIME] = [8, 0.5];

/** A stock solved by one scheme on one grid. */
export interface Solution {
  readonly scheme: string;
  readonly width: number;
  readonly stepsPerMonth?: number;
  /** For the history and the reference points. */
  readonly seconds: number;
  readonly values: Readonly<Record<Quantity, readonly number[]>>;
  readonly firstYear: number;
}

function solveStock(settings: Tree, seed: number): Solution {
  const began = performance.now();
  const stock = stockOf(settings);
  const { states, reference, firstYear } = pastHistory(stock, seed).truth();
  const seconds = (performance.now() - began) / 1000;
  const { scheme = '', width = NaN, stepsPerMonth } = stock.resolution ?? {};
  const values = {
    ssb: states.map(({ ssb }) => ssb),
    catch: states.map((state) => state.catch),
    msy: [reference.msy.yield],
    ssbmsy: [reference.msy.ssb],
  };
  if (!Object.values(values).flat().every(Number.isFinite))
    throw new Error(`the stock has no finite size under ${scheme}, with cells of ${width} cm`);
  return { scheme, width, stepsPerMonth, seconds, values, firstYear };
}

/** The least time of a few, since a short run also pays for compiling the code. */
function quickest(solve: () => Solution): Solution {
  let best = solve();
  for (let [runs, spent] = [1, best.seconds]; runs < MOST_RUNS && spent < SECONDS_TO_TIME; runs++) {
    const next = solve();
    spent += next.seconds;
    if (next.seconds < best.seconds) best = next;
  }
  return best;
}

/** Solves each scheme and grid once, however it is written. It gives undefined for a grid that passes a limit of the model. */
export function stockSolver(seed: number): (settings: Tree) => Solution | undefined {
  const solutions = new Map<string, Solution>();
  return (settings) => {
    let resolution;
    try {
      ({ resolution } = stockOf(settings));
    } catch (error) {
      const isOfGrid = ({ path }: SettingError['problems'][number]): boolean =>
        ['grid', 'lengthClasses', 'stepsPerMonth'].some((key) => path.includes(key));
      if (error instanceof SettingError && error.problems.every(isOfGrid)) return undefined;
      throw error;
    }
    const module = valueAt(settings, ['operatingModel', 'scheme', 'module']);
    const key = JSON.stringify([module, resolution?.scheme, resolution?.width, resolution?.stepsPerMonth]);
    if (!solutions.has(key))
      solutions.set(
        key,
        quickest(() => solveStock(settings, seed)),
      );
    return solutions.get(key);
  };
}
