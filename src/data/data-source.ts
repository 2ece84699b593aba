import type { Tree } from '../settings/tree.js';
import type { DataSet, TableName } from './data-set.js';

/** The settings that a format carries beside its data. */
export interface FormatDefaults {
  readonly estimator: string;
  readonly settings: Tree;
  /** By setting: what to tell the user when it is left at this default. */
  readonly notes: Readonly<Record<string, string>>;
  /** What the files ask for that the estimator cannot do. */
  readonly notices: readonly string[];
}

/** A file or folder whose format is known. */
export interface DataSource {
  readonly defaults?: FormatDefaults;
  /** Reads at least those of the tables that it has. The notices say what was skipped or assumed. */
  readonly read: (tables: readonly TableName[]) => { data: DataSet; notices: string[] };
}
