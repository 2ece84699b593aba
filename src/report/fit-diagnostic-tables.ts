import type { CsvCell } from '../data/format-csv.js';
import { available, type Diagnostics } from '../estimators/diagnostics/diagnose.js';

interface Table {
  readonly header: readonly string[];
  readonly rowsOf: (diagnostics: Diagnostics) => CsvCell[][] | undefined;
}

/** By file name. All are always written, so that none is left over from an earlier fit. */
export const DIAGNOSTIC_TABLES: Readonly<Record<string, Table>> = {
  'runs-test.csv': {
    header: ['index', 'positive', 'negative', 'runs', 'p', 'verdict'],
    rowsOf: ({ runsTest }) =>
      available(runsTest)?.map((row) => [
        row.index,
        row.positive,
        row.negative,
        row.runs,
        row.p,
        row.verdict,
      ]),
  },
  'mohns-rho.csv': {
    header: ['quantity', 'rho', 'peels', 'peels_tried'],
    rowsOf({ retrospective }) {
      const result = available(retrospective);
      return result?.rho.map(({ series, rho, peels }) => [series, rho, peels, result.peels.length]);
    },
  },
  'retrospective.csv': {
    header: ['last_year', 'status', 'quantity', 'year', 'estimate'],
    rowsOf: ({ retrospective }) =>
      available(retrospective)?.peels.flatMap(({ lastYear, status, series }): CsvCell[][] => {
        const rows = Object.entries(series).flatMap(([name, years]) =>
          years.map(({ year, estimate }) => [lastYear, status, name, year, estimate]),
        );
        return rows.length > 0 ? rows : [[lastYear, status, null, null, null]];
      }),
  },
  'mase.csv': {
    header: ['index', 'mase', 'predictions', 'failed_fits'],
    rowsOf({ hindcast }) {
      const result = available(hindcast);
      const failed = result?.fits.filter(({ status }) => status !== 'converged').length;
      return result?.mase.map(({ index, mase, predictions }) => [index, mase, predictions, failed]);
    },
  },
  'hindcast.csv': {
    header: ['index', 'year', 'month', 'observed', 'predicted', 'naive'],
    rowsOf: ({ hindcast }) =>
      available(hindcast)?.predictions.map((row) => [
        row.index,
        row.year,
        row.month,
        row.observed,
        row.predicted,
        row.naive,
      ]),
  },
  'jitter.csv': {
    header: ['run', 'status', 'objective', 'verdict'],
    rowsOf: ({ jitter }) =>
      available(jitter)?.runs.map((run, i) => [i + 1, run.status, run.objective, run.verdict]),
  },
  'profile.csv': {
    header: ['name', 'value', 'status', 'component', 'objective'],
    rowsOf: ({ profiles }) =>
      profiles
        ?.flatMap((profile) => available(profile) ?? [])
        .flatMap(({ name, points }) =>
          points.flatMap(({ value, status, objective, components }) =>
            [['total', objective], ...Object.entries(components)].map((part) => [
              name,
              value,
              status,
              ...part,
            ]),
          ),
        ),
  },
};
