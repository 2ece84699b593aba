import { join } from 'node:path';
import { readTable } from '../data/read-table.js';
import { MANIFEST_FILE, readManifest } from '../harness/manifest.js';
import type { CellRow, StudyResults } from '../harness/study-results.js';
import { describeValue } from '../scenarios/cells.js';
import { InputError } from '../settings/input-error.js';
import { isTree, splitPath, valueAt } from '../settings/tree.js';
import type { ComparedCell } from './comparison.js';

export type Run = Pick<StudyResults, 'manifest' | 'cells'>;

/** A folder's manifest and grid, without its large summaries. */
export function readRun(folder: string): Run {
  const manifest = readManifest(folder);
  const file = join(folder, 'scenarios.csv');
  const { header, rows } = readTable(file);
  const count = manifest.cells.length;
  if (rows.length !== count || rows.some(({ cells }, position) => Number(cells[0]) !== position + 1))
    throw new InputError(`${file}: expected scenarios 1 to ${count} in order, as in ${MANIFEST_FILE}`);
  const cells = rows.map(({ cells: [scenario, ...values] }) => ({
    scenario: Number(scenario),
    varied: Object.fromEntries(values.map((value, column) => [header[column + 1], value])),
  }));
  return { manifest, cells };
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
