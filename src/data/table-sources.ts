// Finds the tables of a data set: the files of a folder or the sheets of a workbook.
import { join } from 'node:path';
import { InputError } from '../settings/input-error.js';
import { abridged, quote, quoted } from '../settings/short-text.js';
import type { DataSet, TableName } from './data-set.js';
import type { Format } from './data-source.js';
import { decode, isWorkbook } from './files/decode.js';
import { textTable } from './files/text-table.js';
import { readWorkbook, type Sheet } from './files/workbook.js';
import type { Ledger } from './ledger.js';
import { LIMITS } from './limits.js';
import type { TextTable } from './read-table.js';
import { readBytes } from './read-text.js';
import { namedTableData, singleTableData } from './table-data.js';
import { EXTENSIONS, filesNamed, otherNamesOf } from './table-names.js';
import { TABLE_NAMES, tableFile } from './tables.js';

export function folderSource(folder: string, files: readonly string[], ledger: Ledger): Format {
  const fileOf = (name: TableName): string | undefined => {
    const own = filesNamed([name], files);
    if (own.length > 1 && own[0].toLowerCase() === own[1].toLowerCase())
      throw new InputError(`${folder}: holds ${own[0]} and ${own[1]}; expected only one.`);
    if (own.length > 0) return own[0];
    // A survey.dat or survey.txt is a Lowestoft file.
    const others = filesNamed(otherNamesOf(name), files, EXTENSIONS.slice(0, -2));
    if (others.length !== 1) return undefined;
    ledger.notices.push(`${folder}: read ${others[0]} as the ${name} table.`);
    return others[0];
  };
  return {
    read(tables) {
      const chosen = placesOf(tables, fileOf);
      if (chosen.size === 0 && tables.length > 0) {
        const found = files.length > 0 ? `; found ${abridged(files)}` : '';
        const wanted = TABLE_NAMES.filter((name) => tables.includes(name));
        throw new InputError(
          `${folder}: expected a folder that holds ${anyOf(wanted.map(tableFile))}${found}.`,
        );
      }
      return tablesData(chosen, (file, name) => fileTable(join(folder, file), name, ledger), ledger);
    },
  };
}

function fileTable(file: string, name: TableName, ledger: Ledger): TextTable {
  const bytes = readBytes(file, LIMITS.dataMegabytes);
  ledger.useFile(file);
  if (!isWorkbook(bytes))
    return textTable(decode(bytes, file, ledger.settings.encoding), file, ledger.notices);
  const sheets = readWorkbook(bytes, file, ledger);
  return (sheetNamed(file, name, sheets) ?? onlyTable(file, sheets, `one of them named "${name}"`)).table();
}

export function workbookSource(file: string, sheets: readonly Sheet[], ledger: Ledger): Format {
  const otherwiseNamed = (name: TableName): Sheet | undefined => {
    const found = sheets.filter((sheet) => otherNamesOf(name).includes(sheet.name.trim().toLowerCase()));
    return found.length === 1 && found[0].holdsTable() ? found[0] : undefined;
  };
  const hasNamedSheets =
    TABLE_NAMES.some((name) => sheetNamed(file, name, sheets)) ||
    TABLE_NAMES.filter(otherwiseNamed).length > 1;
  if (!hasNamedSheets) {
    const sheet = onlyTable(file, sheets, `sheets named ${anyOf(TABLE_NAMES)}`);
    return { read: (tables) => singleTableData(sheet.table(), tables, ledger) };
  }
  const sheetOf = (name: TableName): Sheet | undefined => {
    const own = sheetNamed(file, name, sheets);
    const sheet = own ?? otherwiseNamed(name);
    if (sheet && !own)
      ledger.notices.push(`${file}: read the sheet ${quote(sheet.name)} as the ${name} table.`);
    return sheet;
  };
  return {
    read(tables) {
      const chosen = placesOf(tables, sheetOf);
      if (chosen.size === 0 && tables.length > 0)
        throw new InputError(
          `${file}: expected a sheet named ${anyOf(tables)}; found ${quoted(namesOf(sheets))}.`,
        );
      return tablesData(chosen, (sheet) => sheet.table(), ledger);
    },
  };
}

/** The file or sheet of each wanted table that has one. */
function placesOf<Place>(
  wanted: readonly TableName[],
  placeOf: (name: TableName) => Place | undefined,
): Map<TableName, Place> {
  return new Map(
    TABLE_NAMES.filter((name) => wanted.includes(name)).flatMap((name) => {
      const place = placeOf(name);
      return place === undefined ? [] : [[name, place] as const];
    }),
  );
}

function tablesData<Place>(
  places: ReadonlyMap<TableName, Place>,
  tableIn: (place: Place, name: TableName) => TextTable,
  ledger: Ledger,
): DataSet {
  const parts = [...places].map(([name, place]) => namedTableData(tableIn(place, name), name, ledger));
  return Object.assign({}, ...parts) as DataSet;
}

function sheetNamed(file: string, table: TableName, sheets: readonly Sheet[]): Sheet | undefined {
  const found = sheets.filter(({ name }) => [table, tableFile(table)].includes(name.trim().toLowerCase()));
  if (found.length > 1)
    throw new InputError(`${file}: has sheets ${quoted(namesOf(found))}; expected only one.`);
  return found.at(0);
}

function onlyTable(file: string, sheets: readonly Sheet[], expected: string): Sheet {
  const tables = sheets.length === 1 ? sheets : sheets.filter((sheet) => sheet.holdsTable());
  if (tables.length === 1) return tables[0];
  throw new InputError(
    `${file}: of the sheets ${quoted(namesOf(sheets))}, ${tables.length} have a column "year"; expected just one, or ${expected}.`,
  );
}

function namesOf(sheets: readonly Sheet[]): string[] {
  return sheets.map(({ name }) => name);
}

function anyOf(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names);
}
