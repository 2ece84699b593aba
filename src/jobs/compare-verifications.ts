import { basename, dirname } from 'node:path';
import {
  againstBaseline,
  type BaselineComparison,
  checkBaselineTolerance,
  DEFAULT_BASELINE_TOLERANCE,
} from '../comparison/baseline.js';
import { readRecord } from '../comparison/verification-files.js';
import { formatCsv } from '../data/format-csv.js';
import { type Replacing, writeFiles, writeNamedFile } from '../harness/output-folder.js';
import { checkOutputFolder, textOfFile } from '../harness/output/folder-content.js';
import { junitXml } from '../report/junit.js';
import { InputError } from '../settings/input-error.js';

export type { BaselineComparison };

export interface CompareVerificationsOptions extends Replacing {
  /** The share by which an error may rise, or an order fall. Default: 0.1. */
  readonly tolerance?: number;
  /** A folder for comparison.csv. Default: nothing is written. */
  readonly out?: string;
  /** A file for every check of `b` and every comparison, as JUnit XML. */
  readonly junit?: string;
}

const COLUMNS = ['scheme', 'check', 'measure', 'before', 'now', 'change', 'verdict', 'reason'] as const;

/** The ending keeps it from replacing a table of the baseline, or anything else that is no such report. */
export function checkJunitFile(file: string): void {
  if (!/\.xml$/i.test(file)) throw new InputError(`junit: expected the name of an .xml file, got "${file}"`);
}

/** An earlier report is moved aside, since refusing it would hide the verdict of a run that got worse. */
export function writeJunitFile(file: string, xml: string, { force, onNotice }: Replacing): void {
  const isEarlierReport = textOfFile(dirname(file), basename(file))?.includes(
    '<testsuites name="seatrial verify"',
  );
  writeNamedFile(file, xml, { force: force === true || isEarlierReport, onNotice });
}

/** Finds what got worse from the folder `a` to the folder `b`, both of which `verify` wrote. */
export function compareVerifications(
  a: string,
  b: string,
  options: CompareVerificationsOptions = {},
): BaselineComparison {
  const { tolerance = DEFAULT_BASELINE_TOLERANCE, out, junit } = options;
  checkBaselineTolerance(tolerance);
  if (out !== undefined) checkOutputFolder(out);
  if (junit !== undefined) checkJunitFile(junit);
  const [before, now] = [readRecord(a), readRecord(b)];
  const comparison = againstBaseline(before, now, tolerance);
  if (junit !== undefined) writeJunitFile(junit, junitXml(now, comparison), options);
  if (out !== undefined) {
    const rows = comparison.changes.map((change) => COLUMNS.map((column) => change[column]));
    writeFiles(out, { 'comparison.csv': formatCsv(COLUMNS, rows) }, options);
  }
  return comparison;
}
