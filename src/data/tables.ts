import { catchRecords } from './catch-records.js';
import { compositionRecords } from './composition-records.js';
import { type Composition, type DataSet, type TableName, UNNAMED_FLEET, UNNAMED_INDEX } from './data-set.js';
import { indexRecords } from './index-records.js';
import type { Datum, Entry, Reading, TableForm } from './table-form.js';

export type RecordOf<Name extends TableName> = NonNullable<DataSet[Name]>[number];

interface TableDescription<TableRecord> extends TableForm {
  readonly toRecords: (reading: Reading, entries: readonly Entry[]) => TableRecord[];
  readonly toData: (record: TableRecord) => Datum[];
}

const FLEET = { column: 'fleet', plural: 'fleets', unnamed: UNNAMED_FLEET };

/** Each table of a data set, kept in the file of its name. Reading and writing both follow this. */
export const TABLES: { readonly [Name in TableName]: TableDescription<RecordOf<Name>> } = {
  catch: {
    name: FLEET,
    value: 'catch',
    units: ['t', 'kg', 'numbers'],
    toRecords: catchRecords,
    toData: (record) => [{ ...record, name: record.fleet, value: record.catch }],
  },
  index: {
    name: { column: 'index', plural: 'indices', unnamed: UNNAMED_INDEX },
    value: 'value',
    synonyms: { name: ['fleet'], value: ['cpue', 'index'] },
    units: ['mass', 'numbers'],
    toRecords: indexRecords,
    toData: (record) => [{ ...record, name: record.index }],
  },
  ages: compositionTable({ column: 'age', whole: true }),
  lengths: compositionTable({ column: 'length', whole: false }),
};

export const TABLE_NAMES = Object.keys(TABLES) as readonly TableName[];

export function tableFile(name: TableName): string {
  return `${name}.csv`;
}

function compositionTable(classColumn: TableForm['classes']): TableDescription<Composition> {
  return {
    name: FLEET,
    classes: classColumn,
    value: 'count',
    toRecords: compositionRecords,
    toData: ({ year, month, zone, fleet, classes, counts }) =>
      classes.map((lowerEdge, position) => ({
        year,
        month,
        zone,
        name: fleet,
        class: lowerEdge,
        value: counts[position],
      })),
  };
}
