import { join } from 'node:path';
import { z } from 'zod';
import { DRAWN_QUANTITIES } from './loop-record.js';
import { type ManagementResults, POOLED } from './management-results.js';
import { formatRows, number, optionalNumber, readRows, text } from './typed-table.js';

const scenario = z.union([z.literal(POOLED), number]);
const score = {
  statistic: text,
  yearFrom: number,
  yearTo: number,
  estimate: optionalNumber,
  mcse: optionalNumber,
  n: number,
  nFailed: number,
};
const percentiles = { q05: number, q25: number, q50: number, q75: number, q95: number };
const points = z.object({
  scenario: number,
  replicate: number,
  procedure: text,
  year: number,
  ssbSsbmsy: number,
  fFmsy: number,
  catch: number,
});

export const MANAGEMENT_TABLES = {
  performance: z.object({ scenario, procedure: text, ...score }),
  differences: z.object({ scenario, procedure: text, baseline: text, ...score }),
  bands: z.object({
    scenario,
    procedure: text,
    year: number,
    quantity: z.enum(DRAWN_QUANTITIES),
    ...percentiles,
    n: number,
  }),
  examples: points,
  kobe: points,
};

/** By file name. */
export function managementFiles(results: ManagementResults): Record<string, string> {
  return {
    'performance.csv': formatRows(MANAGEMENT_TABLES.performance, results.performance),
    'differences.csv': formatRows(MANAGEMENT_TABLES.differences, results.differences),
    'bands.csv': formatRows(MANAGEMENT_TABLES.bands, results.bands),
    'examples.csv': formatRows(MANAGEMENT_TABLES.examples, results.examples),
    'kobe.csv': formatRows(MANAGEMENT_TABLES.kobe, results.kobe),
  };
}

export function readManagementResults(folder: string): ManagementResults {
  return {
    performance: readRows(MANAGEMENT_TABLES.performance, join(folder, 'performance.csv')),
    differences: readRows(MANAGEMENT_TABLES.differences, join(folder, 'differences.csv')),
    bands: readRows(MANAGEMENT_TABLES.bands, join(folder, 'bands.csv')),
    examples: readRows(MANAGEMENT_TABLES.examples, join(folder, 'examples.csv')),
    kobe: readRows(MANAGEMENT_TABLES.kobe, join(folder, 'kobe.csv')),
  };
}
