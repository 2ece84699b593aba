import { compositionRecords } from './records/composition-records.js';
import { type Composition, type DataSet, type TableName, UNNAMED_FLEET, UNNAMED_INDEX } from './data-set.js';
import { catchRecords, effortRecords } from './records/fleet-records.js';
import { indexRecords } from './records/index-records.js';
import { otolithRecords } from './records/measured-fish.js';
import type { Datum, Entry, Reading, TableForm } from './table-form.js';
import { tagRecords } from './records/tag-records.js';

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
    takesCv: true,
    toRecords: catchRecords,
    toData: (record) => [{ ...record, name: record.fleet, value: record.catch }],
  },
  index: {
    name: { column: 'index', plural: 'indices', unnamed: UNNAMED_INDEX },
    value: 'value',
    synonyms: { name: ['fleet'], value: ['cpue', 'index'] },
    units: ['mass', 'numbers'],
    takesCv: true,
    toRecords: indexRecords,
    toData: (record) => [{ ...record, name: record.index }],
  },
  ages: compositionTable({ column: 'age', whole: true }),
  lengths: compositionTable({ column: 'length', whole: false }),
  effort: {
    name: FLEET,
    value: 'effort',
    takesCv: true,
    toRecords: effortRecords,
    toData: (record) => [{ ...record, name: record.fleet, value: record.effort }],
  },
  tags: {
    name: { column: 'group', plural: 'groups', unnamed: '' },
    value: 'count',
    long: {
      columns: [
        'group',
        'event',
        'year',
        'month',
        'zone',
        'fleet',
        'length',
        'width',
        'count',
        'months_followed',
      ],
      required: ['group', 'event', 'month', 'length', 'count'],
    },
    toRecords: tagRecords,
    toData: (record) => [{ ...record, name: record.group, value: record.count }],
  },
  otoliths: {
    name: FLEET,
    classes: { column: 'age', whole: false },
    value: 'count',
    long: {
      columns: ['year', 'month', 'zone', 'fleet', 'length', 'width', 'age', 'count'],
      required: ['month', 'length', 'age', 'count'],
    },
    toRecords: otolithRecords,
    toData: ({ fleet, age, count, ...rest }) => [{ ...rest, name: fleet, class: age, value: count }],
  },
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
