import { group } from 'd3-array';
import { quote } from '../../settings/short-text.js';
import { cellError } from '../cells.js';
import type { IndexRecord, IndexUnit } from '../data-set.js';
import { describeLines } from '../ledger.js';
import { checkLimit, LIMITS } from '../limits.js';
import { refuseIntervals } from './intervals.js';
import { refuseOverlaps } from './read-entries.js';
import { type Entry, type Reading, withoutUndefined } from '../table-form.js';

export function indexRecords(reading: Reading, entries: readonly Entry[]): IndexRecord[] {
  const observed = entries.filter((entry): entry is Entry & { value: number } => (entry.value ?? 0) > 0);
  checkLimit(
    reading.table.file,
    new Set(observed.map(({ name }) => name)).size,
    'indices',
    LIMITS.wideSeries,
  );
  refuseOverlaps(reading, observed);
  refuseMixedUnits(reading, observed);
  refuseIntervals(reading, observed);
  noteZeros(reading, entries);
  return observed.map(({ year, month, zone, name, value, cv, unit }) =>
    withoutUndefined({ year, month, zone, index: name, value, cv, unit: unit as IndexUnit | undefined }),
  );
}

function refuseMixedUnits({ table }: Reading, entries: readonly Entry[]): void {
  const withUnit = entries.filter(({ unit }) => unit !== undefined);
  for (const [first, ...rest] of group(withUnit, ({ name }) => name).values()) {
    const other = rest.find(({ unit }) => unit !== first.unit);
    if (other === undefined) continue;
    throw cellError(
      table,
      other,
      `index ${quote(first.name)} has another unit on line ${first.line}; expected one unit.`,
    );
  }
}

function noteZeros({ table, notices, ledger }: Reading, entries: readonly Entry[]): void {
  const zeros = entries.filter(({ value }) => value === 0);
  for (const [name, ofIndex] of group(zeros, (entry) => entry.name)) {
    const lines = describeLines(ofIndex.map(({ line }) => line));
    notices.push(
      `${table.file}, ${lines}: skipped index ${quote(name)} where it is zero, which has no logarithm.`,
    );
    ledger.leftOut.push(`index ${quote(name)} where it is zero`);
  }
}
