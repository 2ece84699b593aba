import { group } from 'd3-array';
import {
  AMOUNT,
  cellError,
  classKind,
  MONTH,
  NAME,
  oneOf,
  optionalCell,
  requiredCell,
  YEAR,
} from '../cells.js';
import { findColumn, requireColumn } from '../columns.js';
import { detailReader } from './details.js';
import { checkLimit, LIMITS } from '../limits.js';
import { checkSimilarNames } from './similar-names.js';
import { compareData, type Entry, type Reading, type ValueColumn } from '../table-form.js';

/** Every value of a table, missing ones included, in canonical order and each for its own occasion. */
export function readEntries(reading: Reading, layout: readonly ValueColumn[]): Entry[] {
  const entries = parseEntries(reading, layout).sort(compareData);
  const years = entries[entries.length - 1].year - entries[0].year + 1;
  checkLimit(reading.table.file, years, 'years from its first to its last', LIMITS.years);
  refuseDuplicates(reading, entries);
  checkSimilarNames(reading, entries);
  return entries;
}

function parseEntries({ table, form }: Reading, layout: readonly ValueColumn[]): Entry[] {
  const yearColumn = requireColumn(table, 'year');
  const monthColumn = findColumn(table, 'month');
  const zoneColumn = findColumn(table, 'zone');
  const headerRow = { line: table.headerLine, cells: table.header };
  const classes = form.classes && classKind(form.classes);
  const units = oneOf(form.units ?? []);
  const required = (form.long?.required ?? []).map((header) => requireColumn(table, header));
  const detailsOf = detailReader(
    table,
    form.long?.columns.filter((header) => header !== form.name.column) ?? [],
  );
  return table.rows.flatMap((row) => {
    for (const column of required) requiredCell(table, row, column, { ...NAME, expected: 'a value' });
    const details = detailsOf(row);
    const year = requiredCell(table, row, yearColumn, YEAR);
    const month = optionalCell(table, row, monthColumn, MONTH);
    const zone = optionalCell(table, row, zoneColumn, NAME);
    return layout.map((source): Entry => {
      const classRow = source.class === source.value ? headerRow : row;
      return {
        year,
        month,
        zone,
        name: typeof source.name === 'string' ? source.name : requiredCell(table, row, source.name, NAME),
        class:
          classes && source.class !== undefined
            ? requiredCell(table, classRow, source.class, classes)
            : undefined,
        plusGroup: source.class !== undefined && classRow.cells[source.class].trim().endsWith('+'),
        value: optionalCell(table, row, source.value, AMOUNT) ?? null,
        cv: optionalCell(table, row, source.cv, AMOUNT),
        unit: optionalCell(table, row, source.unit, units),
        line: row.line,
        column: source.value,
        ...details,
      };
    });
  });
}

function refuseDuplicates(reading: Reading, sorted: readonly Entry[]): void {
  const position = sorted.findIndex((entry, at) => at > 0 && compareData(sorted[at - 1], entry) === 0);
  if (position < 0) return;
  const [first, second] = sorted.slice(position - 1);
  const reason = `${describeEntry(reading, second)} is already given on line ${first.line}; expected it once.`;
  throw cellError(reading.table, second, reason);
}

/** Refuses a yearly row beside monthly ones, or one for the whole stock beside zones, where they cover the same fish. */
export function refuseOverlaps(reading: Reading, entries: readonly Entry[]): void {
  const cover = <Part>(first: Part, second: Part): boolean =>
    first === undefined || second === undefined || first === second;
  for (const ofYear of group(entries, ({ year, name }) => `${year} ${name}`).values()) {
    const occasions = [...group(ofYear, ({ month, zone }) => `${month ?? ''} ${zone ?? ''}`).values()].map(
      ([first]) => first,
    );
    occasions.forEach((entry, position) => {
      const other = occasions
        .slice(0, position)
        .find(({ month, zone }) => cover(month, entry.month) && cover(zone, entry.zone));
      if (other === undefined) return;
      const part = other.month === entry.month ? 'zone' : 'month';
      throw cellError(
        reading.table,
        entry,
        `${describeEntry(reading, { ...entry, class: undefined, length: undefined })} overlaps line ${other.line}, so would be counted twice; ` +
          `expected a ${part} on both rows or on neither.`,
      );
    });
  }
}

function describeEntry({ form }: Reading, entry: Entry): string {
  const parts: [string | undefined, string | number | undefined][] = [
    ['year', entry.year],
    ['month', entry.month],
    ['zone', entry.zone],
    [form.name.column, entry.name === form.name.unnamed ? undefined : entry.name],
    [form.classes?.column, entry.class],
    ['event', entry.event],
    ['fleet', entry.fleet],
    ['length', entry.length],
  ];
  return parts
    .flatMap(([label = '', value]) => (value === undefined ? [] : `${label} ${JSON.stringify(value)}`))
    .join(', ');
}
