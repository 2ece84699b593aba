import { describeQuantity, QUANTITIES } from '../data/quantities.js';
import type { CellRow, StudyResults } from '../harness/study-results.js';
import { plural } from './format-number.js';

export interface LabelledCell {
  readonly scenario: number;
  /** Each varied setting, as `fishing = one-way`. */
  readonly settings: readonly string[];
}

/** Names each varied setting by the shortest tail of its path that no other shares. */
export function labelCells(cells: readonly CellRow[]): LabelledCell[] {
  const paths = variedPaths(cells);
  const tails = new Map(paths.map((path) => [path, shortestTail(path, paths)]));
  return cells.map(({ scenario, varied }) => ({
    scenario,
    settings: Object.entries(varied).map(([path, value]) => `${tails.get(path) ?? path} = ${value}`),
  }));
}

export function variedPaths(cells: readonly CellRow[]): string[] {
  return [...new Set(cells.flatMap(({ varied }) => Object.keys(varied)))];
}

function shortestTail(path: string, paths: readonly string[]): string {
  const steps = path.split('.');
  for (let start = steps.length - 1; start > 0; start--) {
    const tail = steps.slice(start).join('.');
    // A list position alone says nothing.
    if (/^\d+$/.test(steps[start])) continue;
    if (!paths.some((other) => other !== path && `.${other}`.endsWith(`.${tail}`))) return tail;
  }
  return path;
}

/** Empty when nothing is varied. */
export function cellHeading({ scenario, settings }: LabelledCell): string {
  return settings.length === 0 ? '' : `Cell ${scenario}: ${settings.join(', ')}`;
}

/** The same in lines, for a panel. */
export function cellTitle({ scenario, settings }: LabelledCell): string[] {
  return settings.length === 0 ? [] : [`Cell ${scenario}`, ...settings];
}

/** As `cells 1-3, 7`, or a count when that would be long. */
export function cellList(scenarios: readonly number[]): string {
  const sorted = [...new Set(scenarios)].sort((a, b) => a - b);
  const runs: [number, number][] = [];
  for (const scenario of sorted) {
    const run = runs.at(-1);
    if (run?.[1] === scenario - 1) run[1] = scenario;
    else runs.push([scenario, scenario]);
  }
  if (runs.length > 6) return plural(sorted.length, 'cell');
  const list = runs.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join(', ');
  return `${sorted.length === 1 ? 'cell' : 'cells'} ${list}`;
}

/** The series whose Mohn's rho a quantity is, if it is one. */
export function seriesOfRho(quantity: string): string | undefined {
  return /^mohn_rho:(.*)$/s.exec(quantity)?.[1];
}

export function quantityLabel(quantity: string): string {
  const series = seriesOfRho(quantity);
  if (series !== undefined) return `Mohn's rho of ${quantityLabel(series)}`;
  return describeQuantity(quantity)?.label ?? quantity;
}

/** Each once, in the order of their definitions, and then any others. */
export function quantityOrder(quantities: readonly string[]): string[] {
  const present = new Set(quantities);
  return [...new Set([...Object.keys(QUANTITIES).filter((name) => present.has(name)), ...present])];
}

/** In the order of the results. */
export function estimatorNames({ bias }: StudyResults): string[] {
  return [...new Set(bias.map((row) => row.estimator))];
}

export function procedureNames({ management }: StudyResults): string[] {
  return [...new Set(management?.performance.map((row) => row.procedure))];
}

export function studySize(results: StudyResults): string {
  const { manifest, cells, management } = results;
  if (results.truth)
    return `${plural(cells.length, 'cell')} x ${plural(manifest.replicates, 'replicate')} of the truth alone, seed ${manifest.seed}`;
  const tested = management
    ? plural(procedureNames(results).length, 'procedure')
    : plural(estimatorNames(results).length, 'estimator');
  return `${plural(cells.length, 'cell')} x ${tested} x ${plural(manifest.replicates, 'replicate')}, seed ${manifest.seed}`;
}
