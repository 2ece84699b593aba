import { readManifest } from '../harness/manifest.js';
import type { CellRow, Manifest, StudyResults } from '../harness/study-results.js';
import { readCells } from '../harness/summary-tables.js';
import { describeValue } from '../scenarios/cells.js';
import { asTree, isTree, splitPath, valueAt } from '../settings/tree.js';
import type { ComparedCell } from './comparison.js';

export interface Run extends Pick<StudyResults, 'manifest' | 'cells'> {
  readonly folder: string;
}

export function proceduresOf({ cells }: Manifest, scenario: number): string[] {
  return Object.keys(asTree(valueAt(cells[scenario - 1], ['management', 'procedures'])));
}

/** A folder's manifest and grid, without its large summaries. */
export function readRun(folder: string): Run {
  const manifest = readManifest(folder);
  return { folder, manifest, cells: readCells(folder, manifest) };
}

/**
 * Pairs cells that agree in every setting that either run varies. Of the rest, it pairs those whose
 * settings come to the same once presets and defaults are filled in. A's cells come first, in order.
 */
export function matchCells(a: Run, b: Run): ComparedCell[] {
  const paths = [...new Set([...a.cells, ...b.cells].flatMap(({ varied }) => Object.keys(varied)))];
  const byVaried = (run: Run, cell: CellRow): unknown => paths.map((path) => settingOf(run, cell, path));
  const byResolved = (run: Run, cell: CellRow): unknown => run.manifest.cells[cell.scenario - 1];
  const partners = new Map<CellRow, CellRow>();
  const unmatched = new Set(b.cells);
  for (const identify of [byVaried, byResolved]) {
    const waiting = new Map<string, CellRow[]>();
    for (const cell of unmatched) {
      const key = canonical(identify(b, cell));
      waiting.set(key, [...(waiting.get(key) ?? []), cell]);
    }
    for (const cell of a.cells.filter((candidate) => !partners.has(candidate))) {
      const partner = waiting.get(canonical(identify(a, cell)))?.shift();
      if (!partner) continue;
      partners.set(cell, partner);
      unmatched.delete(partner);
    }
  }
  return [
    ...a.cells.map((cell) => ({
      scenarioA: cell.scenario,
      scenarioB: partners.get(cell)?.scenario ?? null,
      varied: { ...cell.varied, ...partners.get(cell)?.varied },
    })),
    ...[...unmatched].map(({ scenario, varied }) => ({ scenarioA: null, scenarioB: scenario, varied })),
  ];
}

/** A setting that this run does not vary has the value that was written for it, or else its default. */
function settingOf({ manifest }: Run, { scenario, varied }: CellRow, path: string): unknown {
  const keys = splitPath(path);
  const text = Object.hasOwn(varied, path)
    ? varied[path]
    : describeValue(valueAt(manifest.scenario, keys) ?? valueAt(manifest.cells[scenario - 1], keys) ?? null);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The same text whatever the order of a map's keys. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) =>
    isTree(part) ? Object.fromEntries(Object.entries(part).sort(([x], [y]) => (x < y ? -1 : 1))) : part,
  );
}
