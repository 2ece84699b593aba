import { readdirSync, statSync } from 'node:fs';
import { aspicSource, isAspic } from './aspic/aspic-source.js';
import type { DataSet, TableName } from './data-set.js';
import type { DataSource } from './data-source.js';
import { decode, isWorkbook } from './files/decode.js';
import { textTable } from './files/text-table.js';
import { readWorkbook } from './files/workbook.js';
import { LIMITS } from './limits.js';
import { filesInFolder, filesOfIndex, isIndexFile } from './lowestoft/find-files.js';
import { lowestoftSource } from './lowestoft/lowestoft-source.js';
import { accessing, readBytes } from './read-text.js';
import type { ReadingSettings } from './reading-settings.js';
import { folderSource, holdsTables, singleTableSource, workbookSource } from './table-sources.js';
import { TABLE_NAMES } from './tables.js';

export interface ReadOptions extends ReadingSettings {
  /** The tables to read, where they exist. Default: all. */
  readonly tables?: readonly TableName[];
}

/** Tells the format of a file or folder from what it holds. */
export function openDataSet(path: string, settings: ReadingSettings): DataSource {
  if (accessing(path, () => statSync(path)).isDirectory()) {
    const present = accessing(path, () => readdirSync(path)).sort();
    const lowestoft = holdsTables(present) ? undefined : filesInFolder(path, present);
    return lowestoft ? lowestoftSource(path, lowestoft, settings) : folderSource(path, present, settings);
  }
  const bytes = readBytes(path, LIMITS.dataMegabytes);
  if (isWorkbook(bytes)) return workbookSource(path, readWorkbook(bytes, path), settings);
  const decoded = decode(bytes, path, settings.encoding);
  if (isAspic(path, decoded.text)) return aspicSource(path, decoded, settings);
  if (isIndexFile(decoded.text)) return lowestoftSource(path, filesOfIndex(path, decoded.text), settings);
  return singleTableSource((notices) => textTable(decoded, path, notices), settings);
}

/**
 * Reads a data set in any format. Throws an InputError for anything that cannot be read with certainty.
 * The notices say what was skipped or assumed, and are for showing to the user.
 */
export function readDataSet(path: string, options: ReadOptions = {}): { data: DataSet; notices: string[] } {
  return openDataSet(path, options).read(options.tables ?? TABLE_NAMES);
}
