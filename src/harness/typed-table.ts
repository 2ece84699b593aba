import { z } from 'zod';
import { type CsvCell, formatCsv } from '../data/format-csv.js';
import { readTable } from '../data/read-table.js';
import { locatingProblems } from '../scenarios/overrides.js';
import { parseSettings } from '../settings/parse-settings.js';

export const text = z.string();
export const number = z.preprocess(
  (cell) => (cell === '' || Number.isNaN(Number(cell)) ? cell : Number(cell)),
  z.number(),
);
export const optionalNumber = z.preprocess((cell) => (cell === '' ? null : cell), number.nullable());

/** A field's column is its name in snake case. */
export function columnOf(field: string): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** The schema's fields are the columns, in order. */
export function formatRows<Field extends string>(
  { shape }: { shape: Record<Field, unknown> },
  rows: readonly Readonly<Partial<Record<NoInfer<Field>, CsvCell>>>[],
): string {
  const fields = Object.keys(shape) as Field[];
  return formatCsv(
    fields.map(columnOf),
    rows.map((row) => fields.map((field) => row[field])),
  );
}

export function readRows<Shape extends z.ZodRawShape>(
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
