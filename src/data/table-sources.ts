// Finds the tables of a data set: the files of a folder, the sheets of a workbook, or one table.
import { join } from 'node:path';
import { InputError } from '../settings/input-error.js';
import { quoted } from '../settings/short-text.js';
import type { DataSet, TableName } from './data-set.js';
import type { DataSource } from './data-source.js';
import { decode, isWorkbook } from './files/decode.js';
import { textTable } from './files/text-table.js';
import { readWorkbook, type Sheet } from './files/workbook.js';
import { LIMITS } from './limits.js';
import type { TextTable } from './read-table.js';
import { readBytes } from './read-text.js';
import type { ReadingSettings } from './reading-settings.js';
import { namedTableData, singleTableData } from './table-data.js';
import { TABLE_NAMES, tableFile } from './tables.js';

/** In order of preference. Lowestoft folders use the last two as well. */
const EXTENSIONS = ['csv', 'tsv', 'xlsx', 'xls', 'txt', 'dat'];

export function holdsTables(present: readonly string[]): boolean {
  return TABLE_NAMES.some((name) => filesOf(name, present, EXTENSIONS.slice(0, -2)).length > 0);
}

/** Any letter case, so that a folder reads the same on every file system. */
function filesOf(name: TableName, present: readonly string[], extensions: readonly string[]): string[] {
  return extensions.flatMap((extension) =>
    present.filter((file) => file.toLowerCase() === `${name}.${extension}`),
  );
}

export function folderSource(
  folder: string,
  present: readonly string[],
  settings: ReadingSettings,
): DataSource {
  const tableOf = (name: TableName, notices: string[]): TextTable | undefined => {
    const files = filesOf(name, present, EXTENSIONS);
    if (files.length === 0) return undefined;
    const [chosen, ...others] = files;
    if (chosen.toLowerCase() === others.at(0)?.toLowerCase())
      throw new InputError(`${folder}: holds ${files.join(' and ')}; expected only one.`);
    if (others.length > 0) notices.push(`${folder}: read ${chosen}, and ignored ${others.join(' and ')}.`);
    const file = join(folder, chosen);
    const bytes = readBytes(file, LIMITS.dataMegabytes);
    if (!isWorkbook(bytes)) return textTable(decode(bytes, file, settings.encoding), file, notices);
    const sheets = readWorkbook(bytes, file);
    const sheet = sheetNamed(file, name, sheets) ?? onlyTable(file, sheets, `one of them named "${name}"`);
    noteUnread(file, sheets, [sheet], notices);
    return sheet.table(notices);
  };
  return namedTables(
    tableOf,
    settings,
    (wanted) => `${folder}: expected a folder that holds ${anyOf(wanted.map(tableFile))}.`,
  );
}

export function workbookSource(
  file: string,
  sheets: readonly Sheet[],
  settings: ReadingSettings,
): DataSource {
  const named = TABLE_NAMES.flatMap((name) => sheetNamed(file, name, sheets) ?? []);
  if (named.length === 0) {
    const sheet = onlyTable(file, sheets, `sheets named ${anyOf(TABLE_NAMES)}`);
    return singleTableSource((notices) => {
      noteUnread(file, sheets, [sheet], notices);
      return sheet.table(notices);
    }, settings);
  }
  const source = namedTables(
    (name, notices) => sheetNamed(file, name, sheets)?.table(notices),
    settings,
    (wanted) => `${file}: expected a sheet named ${anyOf(wanted)}; found ${namesOf(sheets)}.`,
  );
  return {
    read(tables) {
      const { data, notices } = source.read(tables);
      noteUnread(file, sheets, named, notices);
      return { data, notices };
    },
  };
}

/** One table of year, catch and cpue. */
export function singleTableSource(
  table: (notices: string[]) => TextTable,
  settings: ReadingSettings,
): DataSource {
  return {
    read(tables) {
      const notices: string[] = [];
      return { data: singleTableData(table(notices), tables, settings, notices), notices };
    },
  };
}

function namedTables(
  tableOf: (name: TableName, notices: string[]) => TextTable | undefined,
  settings: ReadingSettings,
  whenNone: (wanted: readonly TableName[]) => string,
): DataSource {
  return {
    read(tables) {
      const notices: string[] = [];
      const wanted = TABLE_NAMES.filter((name) => tables.includes(name));
      const parts = wanted.flatMap((name) => {
        const table = tableOf(name, notices);
        return table ? namedTableData(table, name, settings, notices) : [];
      });
      if (parts.length === 0 && wanted.length > 0) throw new InputError(whenNone(wanted));
      return { data: Object.assign({}, ...parts) as DataSet, notices };
    },
  };
}

function sheetNamed(file: string, table: TableName, sheets: readonly Sheet[]): Sheet | undefined {
  const found = sheets.filter(({ name }) => [table, tableFile(table)].includes(name.trim().toLowerCase()));
  if (found.length > 1) throw new InputError(`${file}: has sheets ${namesOf(found)}; expected only one.`);
  return found.at(0);
}

function onlyTable(file: string, sheets: readonly Sheet[], expected: string): Sheet {
  const tables = sheets.length === 1 ? sheets : sheets.filter((sheet) => sheet.holdsTable());
  if (tables.length === 1) return tables[0];
  throw new InputError(
    `${file}: of the sheets ${namesOf(sheets)}, ${tables.length} have a column "year"; expected just one, or ${expected}.`,
  );
}

function noteUnread(file: string, sheets: readonly Sheet[], used: readonly Sheet[], notices: string[]): void {
  const unread = sheets.filter((sheet) => !used.includes(sheet));
  if (unread.length > 0)
    notices.push(`${file}: ignored ${unread.length === 1 ? 'sheet' : 'sheets'} ${namesOf(unread)}.`);
}

function namesOf(sheets: readonly Sheet[]): string {
  return quoted(sheets.map(({ name }) => name));
}

function anyOf(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names);
}
