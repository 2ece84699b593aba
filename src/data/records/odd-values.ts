// Values that are numbers, but may not mean what they say.
import { extent, greatest, group, groups, mean } from 'd3-array';
import { abridged, quote } from '../../settings/short-text.js';
import { cellError, columnLabel } from '../cells.js';
import { describeLines } from '../ledger.js';
import { deniesCodes, likelyCodes } from '../missing-codes.js';
import type { Entry, Reading } from '../table-form.js';
import { noteUnitChange } from '../unit-change.js';

/** A series whose every cv is above the first, or that has one as large as the second, may be in per cent. */
const [HIGH_CV, ABSURD_CV] = [1.5, 5];

/** Refuses a value like 9999 that towers over its series, and tells of one that only stands apart. */
export function checkCodes(reading: Reading, entries: readonly Entry[]): void {
  const { table, form, notices, ledger } = reading;
  const isCounted = form.value === 'count';
  if ((ledger.isSimulated && isCounted) || deniesCodes(ledger.settings)) return;
  for (const own of group(entries, ({ name, event }) => `${name} ${event}`).values()) {
    const codes = likelyCodes(own);
    if (!codes || [own[0].name, table.header[own[0].column]].some((name) => ledger.choiceOf(name) === 'use'))
      continue;
    const { found, isTowering, finding, advice } = codes;
    // One class of a sample may well hold most of its fish.
    if (isTowering && !isCounted)
      throw cellError(table, found[0], `${finding}. ${advice} If it is real, add --set 'missingCodes=[]'.`);
    const lines = describeLines(found.map(({ line }) => line));
    notices.push(`${table.file}, ${lines}: ${finding}, but is taken as it stands. ${advice}`);
  }
}

export function noteLargeCvs(
  { table, notices, ledger }: Reading,
  entries: readonly Entry[],
  column: number,
): void {
  if (ledger.choiceOf(table.header[column]) === 'use') return;
  const given = entries.filter(({ cv }) => cv);
  const large = [...group(given, ({ name }) => name).values()].filter((own) => {
    const [least = 0, most = 0] = extent(own, ({ cv }) => cv);
    return (least > HIGH_CV && !ledger.isSimulated) || most >= ABSURD_CV;
  });
  const largest = greatest(large.flat(), ({ cv }: Entry) => cv);
  if (largest?.cv === undefined) return;
  const whose = abridged(large.map(([{ name }]) => name));
  notices.push(
    `${table.file}, line ${largest.line}, column ${columnLabel(table, column)}: the cv of ${whose} looks like a percentage ` +
      `or a code. It is taken as it stands, so ${largest.cv} means ${Number((100 * largest.cv).toPrecision(6))}%. ` +
      'Write 0.2 for 20%, or add " (%)" to the header.',
  );
}

/** For catch, effort and indices. A study's stock may collapse in a year. */
export function noteUnitChanges({ table, form, notices, ledger }: Reading, entries: readonly Entry[]): void {
  if (form.value === 'count' || ledger.isSimulated) return;
  const amountOf = ({ value, unit }: Entry): number | null => value && value / (unit === 'kg' ? 1000 : 1);
  for (const [name, own] of group(entries, (entry) => entry.name)) {
    if (new Set(own.map(({ unit }) => unit === 'numbers')).size > 1) continue;
    const series = groups(own, ({ year }) => year).map(([year, rows]) => ({
      year,
      value: mean(rows, amountOf) ?? 0,
    }));
    noteUnitChange(`${table.file}, ${form.name.column} ${quote(name)}`, series, notices);
  }
}
