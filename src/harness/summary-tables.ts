import { join } from 'node:path';
import { z } from 'zod';
import { type CsvCell, formatCsv } from '../data/format-csv.js';
import { readTable } from '../data/read-table.js';
import { locatingProblems } from '../scenarios/overrides.js';
import { InputError } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { MANIFEST_FILE, readManifest } from './manifest.js';
import type { StudyResults } from './study-results.js';

const text = z.string();
const number = z.preprocess(
  (cell) => (cell === '' || Number.isNaN(Number(cell)) ? cell : Number(cell)),
  z.number(),
);
const optionalNumber = z.preprocess((cell) => (cell === '' ? null : cell), number.nullable());

/** The columns of each table, in order. A field's column is its name in snake case. */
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
const FAILURES = z.object({
  scenario: number,
  estimator: text,
  status: text,
  count: number,
  firstReplicate: number,
  message: text,
});
const NOTICES = z.object({ scenario: number, estimator: text, notice: text, count: number });

function columnOf(field: string): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function format<Field extends string>(
  { shape }: { shape: Record<Field, unknown> },
  rows: readonly Readonly<Record<NoInfer<Field>, CsvCell>>[],
): string {
  const fields = Object.keys(shape) as Field[];
  return formatCsv(
    fields.map(columnOf),
    rows.map((row) => fields.map((field) => row[field])),
  );
}

function read<Shape extends z.ZodRawShape>(
  schema: z.ZodObject<Shape>,
  file: string,
): z.infer<z.ZodObject<Shape>>[] {
  const { header, rows } = readTable(file);
  const columns = Object.keys(schema.shape).map((field) => [field, header.indexOf(columnOf(field))] as const);
  return rows.map(({ line, cells }) =>
    locatingProblems(
      () => `${file}:${line}`,
      () =>
        parseSettings(schema, Object.fromEntries(columns.map(([field, column]) => [field, cells[column]]))),
    ),
  );
}

/** By file name. The manifest comes last, since it marks a folder as complete. */
export function summaryFiles({
  manifest,
  cells,
  bias,
  failures,
  notices,
}: StudyResults): Record<string, string> {
  const varied = Object.keys(cells[0].varied);
  return {
    'scenarios.csv': formatCsv(
      ['scenario', ...varied],
      cells.map((cell) => [cell.scenario, ...Object.values(cell.varied)]),
    ),
    'bias.csv': format(BIAS, bias),
    'failures.csv': format(FAILURES, failures),
    'notices.csv': format(NOTICES, notices),
    [MANIFEST_FILE]: `${JSON.stringify(manifest, null, 2)}\n`,
  };
}

/** Reads the summaries of a folder that `run` wrote. */
export function readResults(folder: string): StudyResults {
  const manifest = readManifest(folder);
  const file = join(folder, 'scenarios.csv');
  const { header, rows } = readTable(file);
  const count = manifest.cells.length;
  if (rows.length !== count || rows.some(({ cells }, position) => Number(cells[0]) !== position + 1)) {
    throw new InputError(`${file}: expected scenarios 1 to ${count} in order, as in ${MANIFEST_FILE}`);
  }
  return {
    manifest,
    cells: rows.map(({ cells: [scenario, ...values] }) => ({
      scenario: Number(scenario),
      varied: Object.fromEntries(values.map((value, column) => [header[column + 1], value])),
    })),
    bias: read(BIAS, join(folder, 'bias.csv')),
    failures: read(FAILURES, join(folder, 'failures.csv')),
    notices: read(NOTICES, join(folder, 'notices.csv')),
  };
}
