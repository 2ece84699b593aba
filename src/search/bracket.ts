import { least, range } from 'd3-array';
import type { Measured } from './measure-samples.js';

export interface Trial extends Measured {
  readonly value: number;
}

export interface Bracketing {
  /** `met` within tolerance; `out-of-range` if no two trials lie either side; `jumps` if the statistic steps over it. */
  readonly outcome: 'met' | 'out-of-range' | 'jumps';
  /** Nearest to the goal. Absent if the statistic never had a value. */
  readonly best?: Trial;
  readonly trials: readonly Trial[];
}

interface Goal {
  readonly range: readonly [number, number];
  readonly goal: number;
  readonly tolerance: number;
  readonly isWhole: boolean;
}

/** Parts into which the range is cut when its ends do not bracket the goal, since a statistic may rise and fall. */
const SCAN_PARTS = 6;
const MOST_STEPS = 16;

/** Finds a value at which a statistic meets a goal. The statistic must be a fixed function of the value. */
export async function bracket(
  evaluate: (value: number) => Promise<Measured>,
  { range: [from, to], goal, tolerance, isWhole }: Goal,
): Promise<Bracketing> {
  const trials: Trial[] = [];
  const miss = ({ estimate }: Trial): number => (estimate ?? NaN) - goal;
  const best = (): Trial | undefined =>
    least(
      trials.filter(({ estimate }) => estimate !== null),
      (trial) => Math.abs(miss(trial)),
    );
  const isMet = (): boolean => trials.some((trial) => Math.abs(miss(trial)) <= tolerance * (1 + 1e-9));
  const attempt = async (exact: number): Promise<boolean> => {
    const value = isWhole ? Math.round(exact) : Math.min(to, Math.max(from, Number(exact.toPrecision(6))));
    if (trials.some((trial) => trial.value === value)) return false;
    trials.push({ value, ...(await evaluate(value)) });
    return true;
  };
  const straddle = (): [Trial, Trial] | undefined => {
    const sorted = trials.filter(({ estimate }) => estimate !== null).sort((a, b) => a.value - b.value);
    const at = sorted.findIndex((trial, index) => index > 0 && miss(trial) * miss(sorted[index - 1]) < 0);
    return at < 0 ? undefined : [sorted[at - 1], sorted[at]];
  };
  await attempt(from);
  await attempt(to);
  for (const part of range(1, SCAN_PARTS))
    if (!isMet() && !straddle()) await attempt(from + ((to - from) * part) / SCAN_PARTS);
  for (let step = 0; step < MOST_STEPS && !isMet(); step++) {
    const pair = straddle();
    if (!pair) return { outcome: 'out-of-range', best: best(), trials };
    const [low, high] = pair;
    // Interpolated, but kept off the ends, where a flat statistic would hold it.
    const share = Math.min(0.75, Math.max(0.25, miss(low) / (miss(low) - miss(high))));
    const isNew =
      (await attempt(low.value + share * (high.value - low.value))) ||
      (await attempt((low.value + high.value) / 2));
    if (!isNew) break;
  }
  return { outcome: isMet() ? 'met' : 'jumps', best: best(), trials };
}
