import { group } from 'd3-array';
import { quote } from '../../settings/short-text.js';
import { cellError } from '../cells.js';
import { columnError } from '../columns.js';
import type { IndexRecord, IndexUnit } from '../data-set.js';
import { namesOtherQuantity, namesSampling } from '../layouts/header-words.js';
import { namesOtherScale } from '../layouts/unit-words.js';
import { choosing, describeLines } from '../ledger.js';
import { checkLimit, LIMITS } from '../limits.js';
import { refuseIntervals } from './intervals.js';
import { refuseOverlaps } from './read-entries.js';
import { seriesError } from './series-error.js';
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
  refuseOtherMeasures(reading, observed);
  refuseIntervals(reading, observed);
  noteZeros(reading, entries);
  return observed.map(({ year, month, zone, name, value, cv, unit }) =>
    withoutUndefined({ year, month, zone, index: name, value, cv, unit: unit as IndexUnit | undefined }),
  );
}

/** By the header of its values, or by its name. */
function refuseOtherMeasures(reading: Reading, entries: readonly Entry[]): void {
  const { table, ledger } = reading;
  if (ledger.isSimulated) return;
  const scale = 'looks like a log or standardised scale, but an index must be proportional to the stock';
  for (const [name, [first]] of group(entries, (entry) => entry.name)) {
    const header = table.header[first.column];
    if (header.trim() !== name && namesOtherScale(header) && ledger.choiceOf(header) !== 'use') {
      const advice = `Give it on the plain scale or, if it is on that already, add ${choosing(header, 'use')}.`;
      throw columnError(table, first.column, `${scale}. ${advice}`);
    }
    if (ledger.choiceOf(name) === 'use') continue;
    if (namesOtherScale(name)) throw seriesError(reading, first, 'name', scale);
    // EE is the Spanish for SE.
    if (name === 'EE' || namesSampling(name) || namesOtherQuantity(name, false))
      throw seriesError(reading, first, 'name', 'looks like another quantity than an index');
  }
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
