import { group, range } from 'd3-array';
import { abridged, quote } from '../../settings/short-text.js';
import { cellError } from '../cells.js';
import { requireColumn } from '../columns.js';
import type { CatchRecord, CatchUnit, EffortRecord } from '../data-set.js';
import { refuseOverlaps } from './read-entries.js';
import { refuseTotals } from './totals.js';
import { type Entry, type Reading, withoutUndefined } from '../table-form.js';

export function catchRecords(reading: Reading, entries: readonly Entry[]): CatchRecord[] {
  checkAmounts(reading, entries);
  noteLandingsAlone(reading, entries);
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

function noteLandingsAlone({ table, notices }: Reading, entries: readonly Entry[]): void {
  const names = [...new Set(entries.map(({ name }) => name))];
  if (names.every((name) => /landing|landed/i.test(name) && !/discard/i.test(name)))
    notices.push(`${table.file}: holds only landings, so any discards are left out of the fit.`);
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

function noteFleetGaps({ table, form, notices }: Reading, entries: readonly Entry[]): void {
  for (const [name, ofFleet] of group(entries, (entry) => entry.name)) {
    const years = new Set(ofFleet.map(({ year }) => year));
    const absent = range(ofFleet[0].year, ofFleet[ofFleet.length - 1].year).filter(
      (year) => !years.has(year),
    );
    if (absent.length === 0) continue;
    notices.push(
      `${table.file}: fleet ${quote(name)} has no row, and so no ${form.value}, in ${abridged(absent)}.`,
    );
  }
}
