import { greatest, group, groups, sum } from 'd3-array';
import {
  type ManagementResults,
  type PerformanceRow,
  POOLED,
  type PointRow,
  type Scenario,
} from '../../harness/management-results.js';
import type { StudyResults } from '../../harness/study-results.js';
import { valueAt } from '../../settings/tree.js';
import type { Window } from '../../statistics/management-statistics.js';
import { formatNumber } from '../format-number.js';
import { cellHeading, cellList, cellTitle, labelCells } from '../labels.js';

/** The results of one cell, or of the pool. */
export interface View extends ManagementResults {
  readonly scenario: Scenario;
  /** Empty when there is only one cell. */
  readonly heading: string;
  /** The same in lines, for a panel. */
  readonly title: readonly string[];
  /** Whether it is a cell whose results are already in the pool. */
  readonly isInPool: boolean;
  readonly procedures: readonly string[];
  /** The longest comes first. */
  readonly windows: readonly Window[];
}

/** The pool, then the cells that stay apart, and then the cells of the pool. */
export function viewsOf({ manifest: { weights }, cells, management }: StudyResults): View[] {
  if (!management) return [];
  const byScenario = <Row extends { scenario: Scenario }>(
    rows: readonly Row[],
  ): ((scenario: Scenario) => Row[]) => {
    const grouped = group(rows, (row) => row.scenario);
    return (scenario) => grouped.get(scenario) ?? [];
  };
  const [performance, differences] = [byScenario(management.performance), byScenario(management.differences)];
  const [bands, examples, kobe] = [
    byScenario(management.bands),
    byScenario(management.examples),
    byScenario(management.kobe),
  ];
  const viewOf = (scenario: Scenario, heading: string, title: string[], isInPool: boolean): View => ({
    scenario,
    heading,
    title,
    isInPool,
    procedures: [...new Set(performance(scenario).map((row) => row.procedure))],
    windows: windowsOf(performance(scenario)),
    performance: performance(scenario),
    differences: differences(scenario),
    bands: bands(scenario),
    examples: scenario === POOLED ? mixed(management.examples, weights) : examples(scenario),
    kobe: scenario === POOLED ? mixed(management.kobe, weights) : kobe(scenario),
  });
  const hasPool = performance(POOLED).length > 0;
  const own = labelCells(cells).map((cell) => {
    const weight = weights?.[cell.scenario - 1];
    const role =
      weight === undefined ? '' : weight > 0 ? ` (weight ${formatNumber(weight)})` : ' (robustness test)';
    const title = cellTitle(cell).map((line, i) => (i === 0 ? line + role : line));
    return viewOf(cell.scenario, (cellHeading(cell) + role).trim(), title, hasPool && Boolean(weight));
  });
  const members = cells.map(({ scenario }) => scenario).filter((scenario) => weights?.[scenario - 1]);
  const pool = `Pooled over ${cellList(members)}`;
  const all = [viewOf(POOLED, pool, [pool], false), ...own];
  return all.filter((view) => view.procedures.length > 0).sort((a, b) => +a.isInPool - +b.isInPool);
}

function windowsOf(rows: readonly PerformanceRow[]): Window[] {
  return groups(rows, (row) => `${row.yearFrom} ${row.yearTo}`)
    .map(([, [{ yearFrom, yearTo }]]): Window => [yearFrom, yearTo])
    .sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
}

/** Each replicate from one cell, chosen so that the cells appear in proportion to their weights. */
function mixed(rows: readonly PointRow[], weights: readonly number[] = []): PointRow[] {
  const total = sum(weights);
  const cells = weights
    .map((weight, i) => ({ scenario: i + 1, share: weight / total, owed: 0 }))
    .filter(({ share }) => share > 0);
  return groups(rows, (row) => row.replicate).flatMap(([, own]) => {
    for (const cell of cells) cell.owed += cell.share;
    const chosen = greatest(cells, ({ owed }) => owed);
    if (!chosen) return [];
    chosen.owed--;
    return own.filter(({ scenario }) => scenario === chosen.scenario);
  });
}

export function inWindow<Row extends PerformanceRow>(rows: readonly Row[], [first, last]: Window): Row[] {
  return rows.filter(({ yearFrom, yearTo }) => yearFrom === first && yearTo === last);
}

export function windowLabel([first, last]: Window): string {
  return first === last ? String(first) : `${first}-${last}`;
}

export function titleIn({ heading }: View, title: string): string {
  return heading === '' ? title : `${title}. ${heading}`;
}

/** A management setting's values over the cells, as `0.4` or `0.3 or 0.4`. */
export function settingValues({ manifest }: StudyResults, setting: string): string {
  const values = manifest.cells.map((cell) => valueAt(cell, ['management', setting]));
  return [...new Set(values.filter((value) => typeof value === 'number'))].join(' or ');
}

/** Warns of what the pool leaves out, which is whatever its cells do not all have. */
export function poolCaveat({ manifest: { weights = [] } }: StudyResults, views: readonly View[]): string[] {
  const pooled = views.find(({ scenario }) => scenario === POOLED)?.performance.length ?? 0;
  const isWhole = weights.every(
    (weight, i) =>
      weight === 0 || views.find(({ scenario }) => scenario === i + 1)?.performance.length === pooled,
  );
  return isWhole
    ? []
    : ['Only procedures and windows that every weighted cell has are pooled, and some are not.'];
}

export function rowOf(
  { performance }: View,
  window: Window,
  procedure: string,
  statistic: string,
): PerformanceRow | undefined {
  return inWindow(performance, window).find(
    (row) => row.procedure === procedure && row.statistic === statistic,
  );
}
