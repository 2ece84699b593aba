import { type TruthRow, truthRows } from '../operating-models/truth.js';
import type { Replicate } from './replicate.js';

/** Whether a replicate is one of a study with no estimator and no management. */
export function isUnassessed({ fits, closedLoop }: Pick<Replicate, 'fits' | 'closedLoop'>): boolean {
  return fits.length === 0 && !closedLoop;
}

/** The history's series and the reference points, sorted by quantity and year. None if the simulation failed. */
export function truthValues({ history }: Replicate): TruthRow[] {
  return (history ? truthRows(history.truth) : [])
    .filter(({ value }) => Number.isFinite(value))
    .sort((a, b) => Number(a.quantity > b.quantity) - Number(a.quantity < b.quantity));
}

export function truthLines(scenario: number, replicate: number, rows: readonly TruthRow[]): string {
  return rows
    .map(({ quantity, year, value }) => `${scenario},${replicate},${quantity},${year ?? ''},${value}\n`)
    .join('');
}
