import { join } from 'node:path';
import { z } from 'zod';
import { formatCsv } from '../data/format-csv.js';
import { readTable } from '../data/read-table.js';
import { InputError } from '../settings/input-error.js';
import type { Incidents } from './incidents.js';
import { MANAGEMENT_TABLES, managementFiles, readManagementResults } from './management-tables.js';
import { hasManagement, hasTruthAlone, MANIFEST_FILE, readManifest } from './manifest.js';
import { TABLE_COLUMNS, tablesOf } from './replicate-tables.js';
import type { CellRow, FailureRow, Manifest, StudyResults } from './study-results.js';
import { formatRows, number, optionalNumber, readRows, text } from './typed-table.js';

const BIAS = z.object({
  scenario: number,
  estimator: text,
  quantity: text,
  year: optionalNumber,
  statistic: text,
  estimate: optionalNumber,
  mcse: optionalNumber,
  n: number,
  nFailed: number,
});
const TRUTH = z.object({
  scenario: number,
  quantity: text,
  year: optionalNumber,
  mean: optionalNumber,
  mcse: optionalNumber,
  median: optionalNumber,
  q05: optionalNumber,
  q95: optionalNumber,
  n: number,
  nFailed: number,
  difference: optionalNumber,
  differenceMcse: optionalNumber,
});
const FAILURES = z.object({
  scenario: number,
  estimator: text,
  status: text,
  count: number,
  firstReplicate: number,
  message: text,
});
const NOTICES = z.object({ scenario: number, estimator: text, notice: text, count: number });

/** A study with management adds this column to its failures and notices. */
const PROCEDURE = { procedure: text.transform((name) => name || undefined) };

const WEIGHT_COLUMN = 'weight';

export const TRUTH_SUMMARY_FILE = 'truth-summary.csv';
const SUMMARIES = ['scenarios', 'bias', 'failures', 'notices'];

/** The file names of all the tables of a finished run. */
export function resultTables(manifest: Manifest): string[] {
  const loop = hasManagement(manifest) ? Object.keys(MANAGEMENT_TABLES) : [];
  return [
    ...[...tablesOf(manifest), ...SUMMARIES, ...loop].map((table) => `${table}.csv`),
    ...(hasTruthAlone(manifest) ? [TRUTH_SUMMARY_FILE] : []),
  ];
}

/** Those of a folder's files that are tables of any kind of run. A truth.csv without its summary is `simulate`'s. */
export function resultTablesAmong(names: readonly string[]): string[] {
  const tables = [...Object.keys(TABLE_COLUMNS), ...SUMMARIES, ...Object.keys(MANAGEMENT_TABLES)];
  return [...tables.map((table) => `${table}.csv`), TRUTH_SUMMARY_FILE].filter(
    (name) => names.includes(name) && (name !== 'truth.csv' || names.includes(TRUTH_SUMMARY_FILE)),
  );
}

/** By file name. The manifest comes last, since it marks a folder as complete. */
export function summaryFiles(results: StudyResults): Record<string, string> {
  const { manifest, cells, bias, failures, notices, management, truth } = results;
  const { weights } = manifest;
  return {
    'scenarios.csv': formatCsv(
      ['scenario', ...Object.keys(cells[0].varied), ...(weights ? [WEIGHT_COLUMN] : [])],
      cells.map(({ scenario, varied }, i) => [
        scenario,
        ...Object.values(varied),
        ...(weights ? [weights[i]] : []),
      ]),
    ),
    'bias.csv': formatRows(BIAS, bias),
    'failures.csv': formatRows(management ? FAILURES.extend(PROCEDURE) : FAILURES, failures),
    'notices.csv': formatRows(management ? NOTICES.extend(PROCEDURE) : NOTICES, notices),
    ...(management && managementFiles(management)),
    ...(truth && { [TRUTH_SUMMARY_FILE]: formatRows(TRUTH, truth) }),
    [MANIFEST_FILE]: `${JSON.stringify(manifest, null, 2)}\n`,
  };
}

/** Reads the summaries of a folder that `run` wrote. */
export function readResults(folder: string): StudyResults {
  const manifest = readManifest(folder);
  return {
    manifest,
    cells: readCells(folder, manifest),
    bias: readRows(BIAS, join(folder, 'bias.csv')),
    ...readIncidents(folder, manifest),
    ...(hasManagement(manifest) && { management: readManagementResults(folder) }),
    ...(hasTruthAlone(manifest) && { truth: readRows(TRUTH, join(folder, TRUTH_SUMMARY_FILE)) }),
  };
}

export function readIncidents(folder: string, manifest: Manifest): Incidents {
  const notices = hasManagement(manifest) ? NOTICES.extend(PROCEDURE) : NOTICES;
  return {
    failures: readFailures(folder, manifest),
    notices: readRows(notices, join(folder, 'notices.csv')),
  };
}

export function readFailures(folder: string, manifest: Manifest): FailureRow[] {
  return readRows(
    hasManagement(manifest) ? FAILURES.extend(PROCEDURE) : FAILURES,
    join(folder, 'failures.csv'),
  );
}

export function readCells(folder: string, manifest: Manifest): CellRow[] {
  const file = join(folder, 'scenarios.csv');
  const { header, rows } = readTable(file);
  const count = manifest.cells.length;
  if (rows.length !== count || rows.some(({ cells }, position) => Number(cells[0]) !== position + 1)) {
    throw new InputError(`${file}: expected scenarios 1 to ${count} in order, as in ${MANIFEST_FILE}`);
  }
  return rows.map(({ cells }) => ({
    scenario: Number(cells[0]),
    varied: Object.fromEntries(
      header.flatMap((path, column) =>
        column === 0 || path === WEIGHT_COLUMN ? [] : [[path, cells[column]]],
      ),
    ),
  }));
}
