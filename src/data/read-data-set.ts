import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { aspicSource, isAspic } from './aspic/aspic-source.js';
import type { DataSet, TableName } from './data-set.js';
import type { DataSource, Format } from './data-source.js';
import { fewNotices } from './few-notices.js';
import { decode, isWorkbook } from './files/decode.js';
import { textTable } from './files/text-table.js';
import { readWorkbook } from './files/workbook.js';
import { listFolder, type Listing } from './folder-listing.js';
import { Ledger } from './ledger.js';
import { LIMITS } from './limits.js';
import { indexedFiles, lowestoftFiles } from './lowestoft/find-files.js';
import { isIndexFile } from './lowestoft/index-file.js';
import { lowestoftSource } from './lowestoft/lowestoft-source.js';
import { accessing, readBytes } from './read-text.js';
import { type ReadingSettings, refuseFileSettings } from './reading-settings.js';
import { singleTableData } from './table-data.js';
import { holdsTables } from './table-names.js';
import { folderSource, workbookSource } from './table-sources.js';
import { TABLE_NAMES } from './tables.js';

export interface ReadOptions extends ReadingSettings {
  /** The tables to read, where they exist. Default: all. */
  readonly tables?: readonly TableName[];
}

/**
 * Tells the format of a file or folder from what it holds. The source is for reading once.
 * `settingsFile` is one that the caller has read, and that may lie among the data.
 */
export function openDataSet(path: string, settings: ReadingSettings, settingsFile?: string): DataSource {
  const { listing, open } = accessing(path, () => statSync(path)).isDirectory()
    ? folderInput(path)
    : fileInput(path, settings);
  const ledger = new Ledger(settings, listing.isSimulated);
  if (settingsFile !== undefined && resolve(dirname(settingsFile)) === resolve(listing.folder))
    ledger.useFile(settingsFile);
  const format = open(ledger);
  return {
    defaults: format.defaults,
    read(tables) {
      const data = format.read(tables);
      ledger.close(listing.folder, listing.files, tables);
      return {
        data,
        notices: fewNotices(ledger.notices),
        leftOut: ledger.leftOut,
        isSimulated: listing.isSimulated,
      };
    },
  };
}

interface Input {
  /** The files that were handed over, where there is more than one. */
  readonly listing: Listing;
  readonly open: (ledger: Ledger) => Format;
}

function folderInput(folder: string): Input {
  const listing = listFolder(folder);
  const open = (ledger: Ledger): Format => {
    const lowestoft = holdsTables(listing.files) ? undefined : lowestoftFiles(listing, ledger);
    if (lowestoft) return lowestoftSource(folder, lowestoft, ledger);
    refuseFileSettings(ledger.settings);
    return folderSource(folder, listing.files, ledger);
  };
  return { listing, open };
}

function fileInput(file: string, settings: ReadingSettings): Input {
  const bytes = readBytes(file, LIMITS.dataMegabytes);
  const decoded = isWorkbook(bytes) ? undefined : decode(bytes, file, settings.encoding);
  if (decoded && !isAspic(file, decoded.text) && isIndexFile(decoded.text)) {
    const listing = listFolder(dirname(file));
    const index = { file, text: decoded.text };
    return { listing, open: (ledger) => lowestoftSource(file, indexedFiles(listing, index, ledger), ledger) };
  }
  refuseFileSettings(settings);
  const open = (ledger: Ledger): Format => {
    if (!decoded) return workbookSource(file, readWorkbook(bytes, file, ledger), ledger);
    if (isAspic(file, decoded.text)) return aspicSource(file, decoded, ledger);
    return { read: (tables) => singleTableData(textTable(decoded, file, ledger.notices), tables, ledger) };
  };
  return { listing: { folder: dirname(file), files: [], isSimulated: false }, open };
}

/**
 * Reads a data set in any format. Throws an InputError for anything that cannot be read with certainty.
 * The notices say what was skipped or assumed, and are for showing to the user.
 */
export function readDataSet(path: string, options: ReadOptions = {}): { data: DataSet; notices: string[] } {
  const { data, notices } = openDataSet(path, options).read(options.tables ?? TABLE_NAMES);
  return { data, notices };
}
