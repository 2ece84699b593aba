import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../settings/input-error.js';
import { checkHeader } from './columns.js';
import type { DataSet, TableName } from './data-set.js';
import { readEntries } from './read-entries.js';
import { readTable } from './read-table.js';
import { accessing } from './read-text.js';
import { singleFileLayout } from './single-file-layout.js';
import type { Reading, ValueColumn } from './table-form.js';
import { tableLayout } from './table-layout.js';
import { TABLE_NAMES, tableFile, TABLES } from './tables.js';

export interface ReadOptions {
  /** The tables to read, where they exist. Default: all. */
  readonly tables?: readonly TableName[];
}

interface Source {
  readonly name: TableName;
  readonly reading: Reading;
  readonly layout: readonly ValueColumn[];
}

/**
 * Reads a folder of tables, or one file of year, catch and cpue. Throws an InputError for anything that cannot
 * be read with certainty. The notices say what was skipped or assumed, and are for showing to the user.
 */
export function readDataSet(path: string, options: ReadOptions = {}): { data: DataSet; notices: string[] } {
  const wanted = TABLE_NAMES.filter((name) => options.tables?.includes(name) ?? true);
  const notices: string[] = [];
  const isFolder = accessing(path, () => statSync(path)).isDirectory();
  const sources = (isFolder ? folderSources : fileSources)(path, wanted, notices);
  if (sources.length === 0 && wanted.length > 0) {
    const choices = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(wanted.map(tableFile));
    throw new InputError(`${path}: expected a folder that holds ${choices}.`);
  }
  const tables = sources.map(({ name, reading, layout }) => {
    const records = TABLES[name].toRecords(reading, readEntries(reading, layout));
    if (records.length > 0) return [name, records] as const;
    throw new InputError(
      `${reading.table.file}: the ${name} table has no usable values; expected at least one.`,
    );
  });
  return { data: Object.fromEntries(tables), notices };
}

function folderSources(folder: string, wanted: readonly TableName[], notices: string[]): Source[] {
  const present = accessing(folder, () => readdirSync(folder)).sort();
  return wanted.flatMap((name) => {
    // Any letter case, so that a folder reads the same on every file system.
    const files = present.filter((file) => file.toLowerCase() === tableFile(name));
    if (files.length === 0) return [];
    if (files.length > 1) throw new InputError(`${folder}: holds ${files.join(' and ')}; expected only one.`);
    const table = readTable(join(folder, files[0]));
    checkHeader(table);
    const reading = { table, form: TABLES[name], notices };
    return { name, reading, layout: tableLayout(reading) };
  });
}

function fileSources(file: string, wanted: readonly TableName[], notices: string[]): Source[] {
  const table = readTable(file);
  checkHeader(table);
  const readings = {
    catch: { table, form: TABLES.catch, notices },
    index: { table, form: TABLES.index, notices },
  };
  const layouts = singleFileLayout(readings.catch, readings.index);
  return (['catch', 'index'] as const)
    .filter((name) => wanted.includes(name))
    .map((name) => ({ name, reading: readings[name], layout: layouts[name] }));
}
