import { group } from 'd3-array';
import { abridged, quote } from '../../settings/short-text.js';
import {
  AMOUNT,
  cellError,
  classKind,
  columnLabel,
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
import type { UnitsReading } from '../layouts/stated-units.js';
import { withNamedUnits } from './named-units.js';
import { checkCodes, noteLargeCvs, noteUnitChanges } from './odd-values.js';
import { checkSimilarNames } from './similar-names.js';
import { compareData, type Entry, type Reading } from '../table-form.js';

/** Every value of a table, missing ones included, in canonical order. `used` are the columns that are read. */
export function readEntries(reading: UnitsReading, used: ReadonlySet<number>): Entry[] {
  const entries = withNamedUnits(reading, parseEntries(reading).sort(compareData));
  const years = entries[entries.length - 1].year - entries[0].year + 1;
  checkLimit(reading.table.file, years, 'years from its first to its last', LIMITS.years);
  refuseDuplicates(reading, entries, used);
  checkSimilarNames(reading, entries);
  checkCodes(reading, entries);
  noteUnitChanges(reading, entries);
  const byColumn = group(entries, ({ column }) => column);
  for (const { value, cv } of reading.layout)
    if (cv !== undefined) noteLargeCvs(reading, byColumn.get(value) ?? [], cv);
  return entries;
}

function parseEntries({ table, form, layout, perCentimetre }: UnitsReading): Entry[] {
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
    perCentimetre,
  );
  return table.rows.flatMap((row) => {
    for (const column of required) requiredCell(table, row, column, { expected: 'a value', parse: String });
    const details = detailsOf(row);
    const year = requiredCell(table, row, yearColumn, YEAR);
    const month = optionalCell(table, row, monthColumn, MONTH);
    const zone = optionalCell(table, row, zoneColumn, NAME);
    return layout.map((source): Entry => {
      const classRow = source.class === source.value ? headerRow : row;
      const cv = optionalCell(table, row, source.cv, AMOUNT);
      const unit = optionalCell(table, row, source.unit, units) ?? source.statedUnit;
      if (unit !== (source.statedUnit ?? unit)) {
        const cell = { line: row.line, column: source.value };
        throw cellError(
          table,
          cell,
          `the header has another unit than the row, which has ${unit}; expected one.`,
        );
      }
      return {
        year,
        month,
        zone,
        name: typeof source.name === 'string' ? source.name : requiredCell(table, row, source.name, NAME),
        class:
          classes && source.class !== undefined
            ? requiredCell(table, classRow, source.class, classes) / (perCentimetre.get(source.class) ?? 1)
            : undefined,
        plusGroup: source.class !== undefined && classRow.cells[source.class].trim().endsWith('+'),
        value: optionalCell(table, row, source.value, AMOUNT) ?? null,
        cv: cv && cv / source.cvScale,
        unit,
        line: row.line,
        column: source.value,
        ...details,
      };
    });
  });
}

function refuseDuplicates(reading: Reading, sorted: readonly Entry[], used: ReadonlySet<number>): void {
  const { table, form } = reading;
  const position = sorted.findIndex((entry, at) => at > 0 && compareData(sorted[at - 1], entry) === 0);
  if (position < 0) return;
  const [first, second] = sorted.slice(position - 1);
  const reason = `${describeEntry(reading, second)} is already given on line ${first.line}; expected it once.`;
  const [above, below] = [first, second].map(
    ({ line }) => table.rows.find((row) => row.line === line)?.cells,
  );
  const differing = [...table.header.keys()].filter(
    (column) => !used.has(column) && above?.[column] !== below?.[column],
  );
  if (differing.length === 0) throw cellError(table, second, reason);
  const labels = abridged(differing.map((column) => columnLabel(table, column)));
  const merge = form.name.column === 'index' ? 'Average them' : 'Add them up';
  throw cellError(
    table,
    second,
    `${reason} The rows differ in ${labels}, which is not read: the finest step is a month. ${merge} by month or year, ` +
      `or tell them apart by ${form.name.column} or zone.`,
  );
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
    .flatMap(([label = '', value]) =>
      value === undefined ? [] : `${label} ${typeof value === 'string' ? quote(value) : value}`,
    )
    .join(', ');
}
