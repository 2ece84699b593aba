import type { Assessment } from '../assessment.js';
import type { Unavailable } from './subject.js';

export const RUNS_LEVEL = 0.05;
/** In standard deviations. The sign of a smaller residual is left by the search, not by the data. */
const NEGLIGIBLE = 1e-4;

export interface RunsTest {
  readonly index: string;
  readonly positive: number;
  readonly negative: number;
  readonly runs: number;
  /** The chance of this few runs. Null when every residual has one sign. */
  readonly p: number | null;
  /** `untestable` when no order of these signs could fail. */
  readonly verdict: 'pass' | 'fail' | 'untestable';
}

/** Tests each index for too few runs in the signs of its residuals. A negligible one is left out. */
export function runsTests({ residuals = [] }: Assessment): RunsTest[] | Unavailable {
  const rows = residuals
    .filter(({ table }) => table === 'index')
    .sort((a, b) => a.year - b.year || (a.month ?? 0) - (b.month ?? 0));
  if (rows.length === 0) return { unavailable: 'The fit has no index residuals.' };
  const names = new Set(residuals.filter(({ table }) => table === 'index').map(({ name }) => name));
  return [...names].map((index) => {
    const signs = rows
      .filter((row) => row.name === index && Math.abs(row.residual) > NEGLIGIBLE)
      .map((row) => row.residual > 0);
    const positive = signs.filter(Boolean).length;
    const negative = signs.length - positive;
    const runs = signs.filter((sign, i) => i === 0 || sign !== signs[i - 1]).length;
    const counts = { index, positive, negative, runs };
    if (positive === 0 || negative === 0) return { ...counts, p: null, verdict: 'untestable' };
    const p = chanceOfFewRuns(runs, positive, negative);
    if (p < RUNS_LEVEL) return { ...counts, p, verdict: 'fail' };
    return {
      ...counts,
      p,
      verdict: chanceOfFewRuns(2, positive, negative) < RUNS_LEVEL ? 'pass' : 'untestable',
    };
  });
}

/** The exact chance of at most this many runs when every order of the signs is equally likely. */
export function chanceOfFewRuns(runs: number, positive: number, negative: number): number {
  const logFactorials = [0];
  for (let n = 1; n <= positive + negative; n++) logFactorials.push(logFactorials[n - 1] + Math.log(n));
  const logChoose = (n: number, k: number): number =>
    k > n ? -Infinity : logFactorials[n] - logFactorials[k] - logFactorials[n - k];
  // n signs split into k runs in C(n - 1, k - 1) ways.
  const chance = (positiveRuns: number, negativeRuns: number): number =>
    Math.exp(
      logChoose(positive - 1, positiveRuns - 1) +
        logChoose(negative - 1, negativeRuns - 1) -
        logChoose(positive + negative, positive),
    );
  let total = 0;
  for (let count = 2; count <= runs; count++) {
    const [fewer, more] = [Math.floor(count / 2), Math.ceil(count / 2)];
    total += chance(fewer, more) + chance(more, fewer);
  }
  return Math.min(1, total);
}
