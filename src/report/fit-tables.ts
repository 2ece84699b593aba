import { type CsvCell, formatCsv } from '../data/format-csv.js';
import type { Estimate } from '../estimators/assessment.js';
import { intervalOf } from '../statistics/interval.js';
import { DIAGNOSTIC_TABLES } from './fit-diagnostic-tables.js';
import type { LabelledFit } from './fit-summary.js';

/** The tables of `fit --out`, by name. */
export function fitTables(fits: readonly LabelledFit[]): Record<string, string> {
  const table = (header: readonly string[], rowsOf: (fit: LabelledFit) => CsvCell[][]): string =>
    formatCsv(
      ['data', 'estimator', ...header],
      fits.flatMap((fit) => rowsOf(fit).map((row) => [fit.data, fit.estimator, ...row])),
    );
  return {
    'fits.csv': table(['status', 'objective', 'max_gradient', 'message'], (fit) => [
      [fit.status, fit.objective, fit.maxGradient, fit.message],
    ]),
    'estimates.csv': table(
      ['quantity', 'year', 'estimate', 'se', 'lower', 'upper', 'status'],
      ({ quantities, series, status }) => [
        ...Object.entries(quantities).map(([name, estimate]) => [
          name,
          null,
          ...estimateCells(estimate),
          status,
        ]),
        ...Object.entries(series).flatMap(([name, rows]) =>
          rows.map((row) => [name, row.year, ...estimateCells(row), status]),
        ),
      ],
    ),
    'residuals.csv': table(
      ['table', 'name', 'year', 'observed', 'predicted', 'residual', 'month', 'class'],
      ({ residuals = [] }) =>
        residuals.map((row) => [
          row.table,
          row.name,
          row.year,
          row.observed,
          row.predicted,
          row.residual,
          row.month,
          row.class,
        ]),
    ),
    ...Object.fromEntries(
      Object.entries(DIAGNOSTIC_TABLES).map(([name, { header, rowsOf }]) => [
        name,
        table(header, ({ diagnostics = {} }) => rowsOf(diagnostics) ?? []),
      ]),
    ),
  };
}

/** An end of the interval is empty where an error many times the estimate sends it beyond any number. */
function estimateCells({ estimate, se }: Estimate): CsvCell[] {
  const ends =
    se === undefined
      ? [null, null]
      : intervalOf(estimate, se).map((end) => (Number.isFinite(end) ? end : null));
  return [estimate, se, ...ends];
}
