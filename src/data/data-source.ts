import type { Tree } from '../settings/tree.js';
import type { DataSet, TableName } from './data-set.js';

/** The settings that a format carries beside its data. */
export interface FormatDefaults {
  readonly estimator: string;
  readonly settings: Tree;
  /** By setting: what to tell the user when it is left at this default. */
  readonly notes: Readonly<Record<string, string>>;
  /** By setting: the files that it comes from, which go unused if it does. */
  readonly files?: Readonly<Record<string, readonly string[]>>;
  /** What the files ask for that the estimator cannot do. */
  readonly notices: readonly string[];
}

export interface DataRead {
  readonly data: DataSet;
  /** What was skipped or assumed. */
  readonly notices: string[];
  /** The files, sheets, columns and rows that were not used, each in a few words. */
  readonly leftOut: string[];
  /** Whether `simulate` wrote them. */
  readonly isSimulated?: boolean;
}

/** A file or folder whose format is known. */
export interface DataSource {
  readonly defaults?: FormatDefaults;
  /** Reads at least those of the tables that it has. */
  readonly read: (tables: readonly TableName[]) => DataRead;
}

/** What each format provides. It writes in the ledger that it was opened with. */
export interface Format extends Pick<DataSource, 'defaults'> {
  readonly read: (tables: readonly TableName[]) => DataSet;
}
