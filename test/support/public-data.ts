import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readTable } from '../../src/data/read-table.js';

/** Public data sets belong to others, so they are read in place from beside the checkout. */
export const PUBLIC_DATA = resolve(import.meta.dirname, '../../../shared/data');

/** Tests of them are skipped where they are absent, except in CI, which sets REQUIRE_PUBLIC_DATA. */
export const withoutPublicData = !existsSync(PUBLIC_DATA) && !process.env.REQUIRE_PUBLIC_DATA;

/** A numeric table by column. */
export function publicColumns(file) {
  const { header, rows } = readTable(join(PUBLIC_DATA, file));
  return Object.fromEntries(
    header.map((name, column) => [name, rows.map(({ cells }) => Number(cells[column]))]),
  );
}
