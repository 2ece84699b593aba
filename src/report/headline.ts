import { group } from 'd3-array';
import type { StudyResults } from '../harness/study-results.js';
import type { BiasRow } from '../statistics/bias-row.js';
import { formatError, formatShare, MISSING } from './format-number.js';
import { cellHeading, estimatorNames, labelCells } from './labels.js';
import { lastYearLabel, lastYearRows } from './last-year-rows.js';

/** Yield or fishing, status, and size. An estimator is shown with the first of each list that it reports. */
const PRIORITIES = [
  ['msy', 'f_fmsy', 'u_umsy', 'f', 'harvest_rate'],
  ['ssb_ssbmsy', 'b_bmsy', 'ssb_ssb0', 'b_k', 'depletion'],
  ['ssb', 'biomass', 'total_biomass', 'numbers', 'recruits'],
];

export const LEADING_COLUMNS = ['estimator', 'failed'];
export const QUANTITY_COLUMNS = ['median', 'mean', 'cover'];

export const HEADLINE_NOTE =
  'Median and mean of (estimate - truth)/truth over converged fits, in % ± Monte Carlo standard error. ' +
  'A mean far from its median is pulled by a tail of wild fits. Cover: % of 95% intervals that hold the truth. ' +
  'Failed fits are left out, so where many failed the rest may mislead.';

/** The estimators that share headline quantities. A row is LEADING_COLUMNS, then QUANTITY_COLUMNS for each. */
export interface HeadlineTable {
  readonly quantities: readonly string[];
  readonly cells: readonly {
    readonly scenario: number;
    readonly heading: string;
    readonly rows: readonly (readonly string[])[];
  }[];
}

/** Covers the first `cellLimit` cells. */
export function headlineTables(results: StudyResults, cellLimit: number): HeadlineTable[] {
  const cells = labelCells(results.cells).slice(0, cellLimit);
  const shown = new Set(cells.map((cell) => cell.scenario));
  const latest = lastYearRows(results.bias.filter((row) => shown.has(row.scenario)));

  return groupEstimators(estimatorNames(results), latest).map(({ estimators, quantities }) => {
    const rows = latest.filter((row) => estimators.includes(row.estimator));
    const byCell = group(
      rows,
      (row) => row.scenario,
      (row) => row.estimator,
    );
    return {
      quantities: quantities.map((quantity) => lastYearLabel(quantity, rows)),
      cells: cells.flatMap((cell) => {
        const fits = [...(byCell.get(cell.scenario)?.values() ?? [])];
        if (fits.length === 0) return [];
        return {
          scenario: cell.scenario,
          heading: cellHeading(cell),
          rows: fits.map((own) => headlineRow(own, quantities)),
        };
      }),
    };
  });
}

interface EstimatorGroup {
  readonly estimators: string[];
  readonly quantities: readonly string[];
}

function groupEstimators(estimators: readonly string[], rows: readonly BiasRow[]): EstimatorGroup[] {
  const scored = group(
    rows.filter((row) => row.statistic === 'relative_bias'),
    (row) => row.estimator,
    (row) => row.quantity,
  );
  const choices = estimators.map((estimator) => chooseQuantities([...(scored.get(estimator)?.keys() ?? [])]));
  // An estimator that never converged has no quantities of its own, and joins the first table.
  const fallback = choices.find((choice) => choice.length > 0) ?? [];
  const groups = new Map<string, EstimatorGroup>();
  estimators.forEach((estimator, i) => {
    const quantities = choices[i].length > 0 ? choices[i] : fallback;
    const key = quantities.join('\0');
    groups.set(key, { estimators: [...(groups.get(key)?.estimators ?? []), estimator], quantities });
  });
  return [...groups.values()];
}

/** Up to three, one from each list of priorities where it can be. */
export function chooseQuantities(reported: readonly string[]): string[] {
  const isReported = (quantity: string): boolean => reported.includes(quantity);
  const firstChoices = PRIORITIES.flatMap((list) => list.find(isReported) ?? []);
  const ranked = new Set([...firstChoices, ...PRIORITIES.flat().filter(isReported), ...reported]);
  return [...ranked].slice(0, PRIORITIES.length);
}

function headlineRow(rows: readonly BiasRow[], quantities: readonly string[]): string[] {
  const { estimator, nFailed } = rows[0];
  const find = (quantity: string, statistic: string): BiasRow | undefined =>
    rows.find((row) => row.quantity === quantity && row.statistic === statistic);
  const error = (row: BiasRow | undefined): string =>
    row === undefined ? MISSING : formatError(row.estimate, row.mcse);
  return [
    estimator,
    String(nFailed),
    ...quantities.flatMap((quantity) => [
      error(find(quantity, 'median_relative_error')),
      error(find(quantity, 'relative_bias')),
      formatShare(find(quantity, 'coverage')?.estimate ?? null),
    ]),
  ];
}
