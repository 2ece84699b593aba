import { group, range } from 'd3-array';
import { abridged } from '../../settings/short-text.js';
import { cellError } from '../cells.js';
import { requireColumn } from '../columns.js';
import type { CatchRecord, CatchUnit, EffortRecord } from '../data-set.js';
import { refuseOverlaps } from './read-entries.js';
import { type Entry, type Reading, withoutUndefined } from '../table-form.js';

const TOTAL = /^(all|sum|(grand )?totals?)$/i;

export function catchRecords(reading: Reading, entries: readonly Entry[]): CatchRecord[] {
  checkAmounts(reading, entries);
  return entries.map(({ year, month, zone, name, value, unit, cv }) =>
    withoutUndefined({
      year,
      month,
      zone,
      fleet: name,
      catch: value,
      unit: unit as CatchUnit | undefined,
      cv,
    }),
  );
}

export function effortRecords(reading: Reading, entries: readonly Entry[]): EffortRecord[] {
  checkAmounts(reading, entries);
  return entries.map(({ year, month, zone, name, value, cv }) =>
    withoutUndefined({ year, month, zone, fleet: name, effort: value, cv }),
  );
}

/** Catch and effort are summed over rows, so each amount must be there, and only once. */
function checkAmounts(reading: Reading, entries: readonly Entry[]): void {
  refuseOverlaps(reading, entries);
  refuseGaps(reading, entries);
  refuseTotals(reading, entries);
  noteFleetGaps(reading, entries);
}

function refuseGaps({ table, form }: Reading, entries: readonly Entry[]): void {
  const position = entries.findIndex(({ year }, at) => at > 0 && year > entries[at - 1].year + 1);
  if (position < 0) return;
  const [before, after] = entries.slice(position - 1);
  throw cellError(
    table,
    { line: after.line, column: requireColumn(table, 'year') },
    `the ${form.value} jumps from ${before.year} to ${after.year}; expected a row for every year, with 0 for no ${form.value} ` +
      'or NA for an unknown one.',
  );
}

function refuseTotals({ table, form }: Reading, entries: readonly Entry[]): void {
  for (const ofYear of group(entries, ({ year }) => year).values()) {
    for (const [part, label] of [
      ['name', 'fleet'],
      ['zone', 'zone'],
    ] as const) {
      const total = ofYear.find((entry) => TOTAL.test(entry[part] ?? ''));
      const other =
        total &&
        ofYear.find((entry) => entry[part] !== total[part] && (part === 'name' || entry.name === total.name));
      if (!total || !other) continue;
      throw cellError(
        table,
        total,
        `${label} "${total[part] ?? ''}" looks like a total that includes line ${other.line}; expected each ${form.value} once. ` +
          'Remove or rename it.',
      );
    }
  }
}

function noteFleetGaps({ table, form, notices }: Reading, entries: readonly Entry[]): void {
  for (const [name, ofFleet] of group(entries, (entry) => entry.name)) {
    const years = new Set(ofFleet.map(({ year }) => year));
    const absent = range(ofFleet[0].year, ofFleet[ofFleet.length - 1].year).filter(
      (year) => !years.has(year),
    );
    if (absent.length === 0) continue;
    notices.push(
      `${table.file}: fleet "${name}" has no row, and so no ${form.value}, in ${abridged(absent)}.`,
    );
  }
}
