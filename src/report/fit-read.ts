import type { DataSummary, TableSummary } from '../data/data-summary.js';
import { TABLES } from '../data/tables.js';
import { abridged, shortened } from '../settings/short-text.js';

const MOST_NAMES = 6;
const LONGEST_LEFT_OUT = 400;

/** What a fit read: a label and a line for each table, and for what it left out. */
export function readRows(read: DataSummary | undefined): [label: string, text: string][] {
  if (!read) return [];
  const leftOut = read.leftOut.length > 0 ? shortened(read.leftOut.join('; '), LONGEST_LEFT_OUT) : 'nothing';
  return [
    ...read.tables.map((table): [string, string] => [table.table, describe(table)]),
    ['left out', leftOut],
  ];
}

function describe({ table, years, records, monthly, names, zones, units, classes }: TableSummary): string {
  const { name, units: possible } = TABLES[table];
  const span = ([from, to]: readonly [number, number]): string =>
    from === to ? `${from}` : `${from} to ${to}`;
  const listed = (all: readonly string[], one: string, many: string): string =>
    `${all.length === 1 ? one : `${all.length} ${many}:`} ${abridged(all, MOST_NAMES)}`;
  return [
    `${span(years)}${monthly ? ' by month' : ''}`,
    `${records} ${classes ? 'sample' : 'value'}${records === 1 ? '' : 's'}`,
    classes && (table === 'ages' ? `ages ${span(classes)}` : `classes from ${span(classes)} cm`),
    possible && (units.length > 0 ? `in ${units.join(' and ')}` : 'no unit stated'),
    listed(names, name.column, name.plural),
    zones.length > 0 && listed(zones, 'zone', 'zones'),
  ]
    .filter(Boolean)
    .join('; ');
}
