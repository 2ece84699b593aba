import type { Summary } from '../../statistics/monte-carlo.js';

/** With fewer replicates, a Monte Carlo error is itself too uncertain to judge by. */
export const FEWEST_REPLICATES = 10;

/** Keeps rounding error in a value fixed by assumption, whose Monte Carlo error is zero, from being a finding. */
const NEGLIGIBLE = 5e-4;

export const EVIDENCE_NOTE =
  'In sentences and tables, ± is one Monte Carlo standard error (MCSE). A bias or difference is called clear when it ' +
  `rests on at least ${FEWEST_REPLICATES} replicates, exceeds twice its MCSE (up to 2.3 times with few replicates) and ` +
  'is at least 0.05 percentage points. Chance alone does that in about one comparison in twenty, and the most extreme ' +
  'of many values tends to overstate. What is not clear may still be real: more replicates would tell.';

export type Judged<Row extends Summary> = Row & { readonly estimate: number; readonly mcse: number };

export function canJudge<Row extends Summary>(row: Row | undefined): row is Judged<Row> {
  return row !== undefined && row.estimate !== null && row.mcse !== null && row.n >= FEWEST_REPLICATES;
}

/** Whether it differs from zero. The multiple is a little above Student's 97.5th percentile for every n. */
export function isClear(row: Summary | undefined): boolean {
  if (!canJudge(row)) return false;
  const size = Math.abs(row.estimate);
  return size >= NEGLIGIBLE && size > (2 + 2.5 / (row.n - 1)) * row.mcse;
}

/** As `a, b and c`. */
export function inWords(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2
    ? items.join('')
    : `${items.slice(0, -1).join(', ')} ${conjunction} ${items[items.length - 1]}`;
}
