import type { GroupingRow } from '../estimators/fasst/groupings.js';
import { formatNumber, MISSING } from './format-number.js';
import { wrap } from './plain-text.js';
import { textTable } from './text-table.js';

const HEADER = ['merged', 'status', 'NLL', 'parameters', 'deviations', 'AIC', 'dAIC', 'LR', 'df', 'p'];
const NOTE =
  'AIC counts the parameters and not the penalised deviations. LR is against the full map, of which merged zones ' +
  'are the limit of infinite mixing, so p is only a guide. A fit that did not converge is not compared.';

/** The comparison of groupings for the terminal. `labels` name them. */
export function groupingTable(rows: readonly GroupingRow[], labels: readonly string[]): string {
  const fixed = (value: number | null): string => value?.toFixed(1) ?? MISSING;
  const lines = rows.map((row, at) => [
    labels[at],
    row.status,
    fixed(row.negativeLogLikelihood),
    formatNumber(row.parameters),
    formatNumber(row.deviations),
    ...[row.aic, row.deltaAic, row.likelihoodRatio].map(fixed),
    formatNumber(row.degreesOfFreedom),
    formatNumber(row.p),
  ]);
  const failures = rows.flatMap(({ message }, at) =>
    message === undefined ? [] : wrap(`${labels[at]}: ${message}`, 100),
  );
  return [textTable(HEADER, lines), '', ...wrap(NOTE, 100), ...failures].join('\n');
}
