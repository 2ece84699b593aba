import type { DataSummary } from '../data/data-summary.js';
import type { Assessment, Estimate } from '../estimators/assessment.js';
import type { Diagnostics } from '../estimators/diagnostics/diagnose.js';
import { shortened } from '../settings/short-text.js';
import { intervalOf } from '../statistics/interval.js';
import { betterOptimum, findingsOf, type Finding } from './fit-findings.js';
import { readRows } from './fit-read.js';
import { formatNumber } from './format-number.js';
import { quantityLabel } from './labels.js';
import { wrap } from './plain-text.js';
import { textTable } from './text-table.js';

/** A fit, and what it was a fit of. */
export interface LabelledFit extends Assessment {
  readonly estimator: string;
  readonly data?: string;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly read?: DataSummary;
  readonly diagnostics?: Diagnostics;
}

export const ESTIMATE_COLUMNS = ['', 'estimate', 'se', '95% from', 'to'];
const TEXT_WIDTH = 100;
const LABEL_WIDTH = 11;
/** The page and the JSON have them in full. */
const LONGEST_SETTINGS = 400;

/** One fit for the terminal: its quantities and last year with intervals, every year's estimates, and its diagnostics. */
export function fitSummary(fit: LabelledFit): string {
  const { estimator, data, status, message, settings, series, diagnostics } = fit;
  const written = Object.entries(settings).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}: ${shortened(JSON.stringify(value).replaceAll('"', ''))}`],
  );
  const heading = [
    `${estimator} on ${data ?? 'the data'}: ${status}${message === undefined ? '' : ` (${message})`}`,
    `settings   ${shortened(written.join(', '), LONGEST_SETTINGS)}`,
    ...readLines(fit.read),
    ...objectiveLine(fit),
  ].join('\n');
  const yearly = Object.entries(series).filter(([, rows]) => rows.length > 0);
  const headline = estimateRows(fit);
  const findings = Object.values(findingsOf(fit, diagnostics)).flat().map(findingText);
  if (headline.length === 0) return [heading, ...findings].join('\n\n');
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
    textTable(ESTIMATE_COLUMNS, headline).trimEnd(),
    textTable(['year', ...yearly.map(([name]) => quantityLabel(name))], byYear).trimEnd(),
    ...findings,
    ...betterOptimum(fit, diagnostics),
    ...(status === 'converged'
      ? []
      : [`This fit did not converge (${status}): do not rely on these numbers.`]),
  ].join('\n\n');
}

function readLines(read: DataSummary | undefined): string[] {
  return readRows(read).flatMap(([label, text]) =>
    wrap(text, TEXT_WIDTH - LABEL_WIDTH).map(
      (line, at) => (at === 0 ? label : '').padEnd(LABEL_WIDTH) + line,
    ),
  );
}

/** Empty when the fit has no objective. */
export function objectiveLine({ objective, maxGradient }: Assessment): string[] {
  if (objective === null) return [];
  return [
    `objective  ${objective.toFixed(4)}, largest gradient ${maxGradient?.toExponential(1) ?? 'unknown'}`,
  ];
}

/** Each quantity, then the last year of each series. */
export function estimateRows({ quantities, series }: Assessment): string[][] {
  return [
    ...Object.entries(quantities).map(([name, estimate]) => estimateRow(quantityLabel(name), estimate)),
    ...Object.entries(series).flatMap(([name, rows]) =>
      rows.slice(-1).map((last) => estimateRow(`${quantityLabel(name)} in ${last.year}`, last)),
    ),
  ];
}

function findingText({ heading, note, warnings, header, rows }: Finding): string {
  return [
    ...wrap(`${heading}: ${note}`, TEXT_WIDTH),
    ...(rows.length > 0 ? [textTable(header, rows)] : []),
    ...warnings.flatMap((warning) => wrap(`warning: ${warning}`, TEXT_WIDTH)),
  ].join('\n');
}

function estimateRow(label: string, { estimate, se }: Estimate): string[] {
  if (!se) return [label, formatNumber(estimate), se === 0 ? 'fixed' : '', '', ''];
  return [label, ...[estimate, se, ...intervalOf(estimate, se)].map(formatNumber)];
}
