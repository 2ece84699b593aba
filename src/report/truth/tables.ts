import { group, max } from 'd3-array';
import { describeQuantity } from '../../data/quantities.js';
import type { StudyResults, TruthSummaryRow } from '../../harness/study-results.js';
import { formatNumber, MISSING } from '../format-number.js';
import { cellHeading, labelCells, quantityLabel, quantityOrder } from '../labels.js';

const REFERENCE_POINTS = ['msy', 'ssbmsy', 'fmsy', 'ssb0'];
const SERIES = ['ssb', 'catch', 'f_fmsy', 'recruits'];

/** A Monte Carlo error below this share of its mean is rounding: the replicates are all the same. */
const ROUNDING = 1e-12;

export function truthNote({ cells, manifest }: StudyResults): string {
  const means =
    manifest.replicates === 1
      ? 'One replicate, which cannot show Monte Carlo error.'
      : 'Means over replicates, ± Monte Carlo standard error where they vary.';
  return cells.length > 1
    ? `${means} Under %, the difference from cell 1, over the replicates that both cells have.`
    : means;
}

export interface TruthTable {
  readonly title: string;
  readonly header: readonly string[];
  /** One for each cell. */
  readonly rows: readonly string[][];
}

/** The usual four of a kind. Under `keep`, which may leave none of those, the first four that there are. */
export function shownQuantities({ truth = [], manifest }: StudyResults, kind: 'single' | 'series'): string[] {
  const held = quantityOrder(
    truth.flatMap(({ quantity, year }) => ((year === null) === (kind === 'single') ? quantity : [])),
  );
  const usual = kind === 'single' ? REFERENCE_POINTS : SERIES;
  const others = manifest.scenario.keep === undefined ? [] : held;
  return [...new Set([...usual.filter((name) => held.includes(name)), ...others])].slice(0, usual.length);
}

export function labelWithUnit(quantity: string): string {
  return `${quantityLabel(quantity)}${describeQuantity(quantity)?.unit === 't' ? ' (t)' : ''}`;
}

/** What each cell's number stands for. */
export function cellKey({ cells }: StudyResults, cellLimit: number): string[] {
  return labelCells(cells).slice(0, cellLimit).map(cellHeading).filter(Boolean);
}

/** The reference points, and the last year of the history, with a row for each of the first cells. */
export function truthTables(results: StudyResults, cellLimit: number): TruthTable[] {
  const { truth = [] } = results;
  const cells = results.cells.slice(0, cellLimit).map(({ scenario }) => scenario);
  const byCell = group(truth, (row) => row.scenario);
  const lastYears = cells.map((scenario) => max(byCell.get(scenario) ?? [], (row) => row.year));
  const withDifference = <Item>(value: Item, difference: Item): Item[] =>
    results.cells.length > 1 ? [value, difference] : [value];
  const table = (title: string, kind: 'single' | 'series'): TruthTable[] => {
    const quantities = shownQuantities(results, kind);
    const dated = (text: string): string[] => (kind === 'series' ? [text] : []);
    const rows = cells.map((scenario, position) => {
      const year = kind === 'series' ? lastYears[position] : null;
      const values = quantities.flatMap((quantity) => {
        const row = byCell.get(scenario)?.find((own) => own.quantity === quantity && own.year === year);
        return withDifference(formatMean(row), scenario === 1 ? '' : formatDifference(row));
      });
      return [String(scenario), ...dated(String(year ?? MISSING)), ...values];
    });
    const names = quantities.flatMap((quantity) => withDifference(labelWithUnit(quantity), '%'));
    return quantities.length > 0 ? [{ title, header: ['cell', ...dated('year'), ...names], rows }] : [];
  };
  return [...table('Reference points', 'single'), ...table('The last year', 'series')];
}

/** Every year of one series, with columns for each of the first cells. */
export function yearTable(results: StudyResults, quantity: string, cellLimit: number): TruthTable {
  const cells = results.cells.slice(0, cellLimit).map(({ scenario }) => scenario);
  const own = (results.truth ?? []).filter((row) => row.quantity === quantity && row.scenario <= cellLimit);
  const years = [...group(own, (row) => row.year ?? 0)].sort(([a], [b]) => a - b);
  return {
    title: labelWithUnit(quantity),
    header: ['year', ...cells.flatMap((scenario) => [`cell ${scenario}`, ...(scenario > 1 ? ['%'] : [])])],
    rows: years.map(([year, rows]) => [
      String(year),
      ...cells.flatMap((scenario) => {
        const row = rows.find((candidate) => candidate.scenario === scenario);
        return [formatMean(row), ...(scenario > 1 ? [formatDifference(row)] : [])];
      }),
    ]),
  };
}

function formatMean(row: TruthSummaryRow | undefined): string {
  if (!row || row.mean === null) return MISSING;
  const { mean, mcse } = row;
  const varies = mcse !== null && mcse > ROUNDING * Math.abs(mean);
  return `${formatNumber(mean)}${varies ? ` ±${formatNumber(Number(mcse.toPrecision(2)))}` : ''}`;
}

function formatDifference(row: TruthSummaryRow | undefined): string {
  if (!row || row.difference === null) return MISSING;
  const { difference, differenceMcse: mcse } = row;
  const size = Math.abs(100 * difference);
  const decimals = size < 1 ? 2 : 1;
  const sign = Number(size.toFixed(decimals)) === 0 ? '' : difference < 0 ? '-' : '+';
  const error = mcse !== null && mcse > ROUNDING ? ` ±${(100 * mcse).toFixed(decimals)}` : '';
  return `${sign}${size < 1e4 ? size.toFixed(decimals) : formatNumber(size)}${error}`;
}
