import { describeQuantity } from '../data/quantities.js';
import type { Assessment, Estimate } from '../estimators/assessment.js';
import { intervalOf } from '../statistics/interval.js';
import { formatNumber } from './format-number.js';
import { textTable } from './text-table.js';

/** A fit, and what it was a fit of. */
export interface LabelledFit extends Assessment {
  readonly estimator: string;
  readonly data?: string;
  readonly settings: Readonly<Record<string, unknown>>;
}

/** One fit for the terminal: its quantities and last year with intervals, then every year's estimates. */
export function fitSummary(fit: LabelledFit): string {
  const { estimator, data, status, message, objective, maxGradient, settings, quantities, series } = fit;
  const written = Object.entries(settings).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}: ${JSON.stringify(value).replaceAll('"', '')}`],
  );
  const heading = [
    `${estimator} on ${data ?? 'the data'}: ${status}${message === undefined ? '' : ` (${message})`}`,
    `settings   ${written.join(', ')}`,
    ...(objective === null
      ? []
      : [
          `objective  ${objective.toFixed(4)}, largest gradient ${maxGradient?.toExponential(1) ?? 'unknown'}`,
        ]),
  ].join('\n');
  const yearly = Object.entries(series).filter(([, rows]) => rows.length > 0);
  const headline = [
    ...Object.entries(quantities).map(([name, estimate]) => estimateRow(labelOf(name), estimate)),
    ...yearly.map(([name, rows]) =>
      estimateRow(`${labelOf(name)} in ${rows[rows.length - 1].year}`, rows[rows.length - 1]),
    ),
  ];
  if (headline.length === 0) return heading;
  const years = [...new Set(yearly.flatMap(([, rows]) => rows.map(({ year }) => year)))].sort(
    (a, b) => a - b,
  );
  const byYear = years.map((year) => [
    String(year),
    ...yearly.map(([, rows]) =>
      rows
        .filter((row) => row.year === year)
        .map(({ estimate }) => formatNumber(estimate))
        .join(),
    ),
  ]);
  return [
    heading,
    textTable(['', 'estimate', 'se', '95% from', 'to'], headline).trimEnd(),
    textTable(['year', ...yearly.map(([name]) => labelOf(name))], byYear).trimEnd(),
    ...(status === 'converged'
      ? []
      : [`This fit did not converge (${status}): do not rely on these numbers.`]),
  ].join('\n\n');
}

function labelOf(quantity: string): string {
  return describeQuantity(quantity)?.label ?? quantity;
}

function estimateRow(label: string, { estimate, se }: Estimate): string[] {
  if (!se) return [label, formatNumber(estimate), se === 0 ? 'fixed' : '', '', ''];
  return [label, ...[estimate, se, ...intervalOf(estimate, se)].map(formatNumber)];
}
