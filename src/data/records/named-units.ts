// The units that the names of fleets and zones state, as in "seine (kg)" or seine_kg.
import { rollup } from 'd3-array';
import { quote } from '../../settings/short-text.js';
import { cellError } from '../cells.js';
import { columnError, findColumn } from '../columns.js';
import { unitInName } from '../layouts/unit-words.js';
import { choosing } from '../ledger.js';
import type { Entry, Reading } from '../table-form.js';
import { hasOwnColumn, seriesError } from './series-error.js';

const ADVICE =
  'Give every catch in t or kg, and end each name in its unit, as in "trawl (t)" and "seine (kg)". If that is no unit, rename it.';

/** Gives each catch the unit of its fleet or zone, and refuses those that cannot be added. */
export function withNamedUnits(reading: Reading, entries: Entry[]): Entry[] {
  // A study may call its fleets what it likes.
  if (reading.form.value !== 'catch' || reading.ledger.isSimulated) return entries;
  return withUnitsOf(reading, withUnitsOf(reading, entries, 'name'), 'zone');
}

function withUnitsOf(reading: Reading, entries: Entry[], part: 'name' | 'zone'): Entry[] {
  const { table, form, ledger, notices } = reading;
  const nameOf = (entry: Entry): string => entry[part] ?? '';
  const named = rollup(entries, ([first]) => unitInName(nameOf(first)), nameOf);
  const stating = entries.filter((entry) => named.get(nameOf(entry)) !== undefined);
  if (stating.length === 0) return entries;
  const unitOf = (entry: Entry): string | undefined => named.get(nameOf(entry)) ?? entry.unit;
  const isKnown = (entry: Entry): boolean => form.units?.includes(unitOf(entry) ?? '') ?? false;
  const refusal = (entry: Entry, reason: string): Error => {
    const text = `names a unit ${reason}. ${ADVICE} To leave it out, add ${choosing(nameOf(entry), 'ignore')}.`;
    return part === 'name' && hasOwnColumn(reading, entry)
      ? columnError(table, entry.column, text)
      : cellError(table, entry, `${quote(nameOf(entry))} ${text}`);
  };

  const belied = stating.find((entry) => entry.unit !== undefined && entry.unit !== unitOf(entry));
  if (belied) throw refusal(belied, `other than its row's, which is ${belied.unit ?? ''}`);
  if (entries.every(isKnown)) {
    const counted = stating.find(
      (entry) => unitOf(entry) === 'numbers' && ledger.choiceOf(nameOf(entry)) !== 'use',
    );
    if (
      counted &&
      findColumn(table, 'unit') === undefined &&
      entries.some((entry) => unitOf(entry) !== 'numbers')
    )
      throw seriesError(reading, counted, part, 'names a unit, numbers, that cannot be added to a mass');
    return entries.map((entry) => ({ ...entry, unit: unitOf(entry) }));
  }
  // Tonnes are what a catch without a unit is most likely in.
  const odd = stating.find((entry) => !isKnown(entry)) ?? stating.find((entry) => unitOf(entry) !== 't');
  const sample = odd ?? stating[0];
  const other = entries.find((entry) => unitOf(entry) !== unitOf(sample));
  if (odd && other) throw refusal(odd, `that cannot be converted to that of ${quote(nameOf(other))}`);
  notices.push(
    other
      ? `${table.file}: took ${quote(nameOf(other))}, which states no unit, to be in that of ${quote(nameOf(sample))}.`
      : `${table.file}: took the values of ${quote(nameOf(sample))} as they stand, with no conversion from that unit.`,
  );
  return entries;
}
