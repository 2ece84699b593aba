import type { Manifest } from '../harness/study-results.js';
import { isTree, valueAt } from '../settings/tree.js';
import type { CellPair, RunDifference } from './comparison.js';
import { canonical } from './match-cells.js';

const RUN_FIELDS = ['productVersion', 'nodeVersion', 'seed', 'replicates', 'weights'] as const;

/** How the runs differ, and then how the settings of their matched cells do, with defaults filled in. */
export function runDifferences(a: Manifest, b: Manifest, pairs: readonly CellPair[]): RunDifference[] {
  const settings = new Map<string, { difference: RunDifference; scenarios: number[] }>();
  for (const { scenarioA, scenarioB } of pairs) {
    for (const difference of differencesUnder([], a.cells[scenarioA - 1], b.cells[scenarioB - 1])) {
      const key = canonical(difference);
      const entry = settings.get(key) ?? { difference, scenarios: [] };
      entry.scenarios.push(scenarioA);
      settings.set(key, entry);
    }
  }
  return [
    ...RUN_FIELDS.flatMap((field) => differencesUnder([field], a[field] ?? null, b[field] ?? null)),
    ...[...settings.values()].map(({ difference, scenarios }) =>
      scenarios.length === pairs.length ? difference : { ...difference, scenarios },
    ),
  ];
}

function differencesUnder(path: readonly string[], a: unknown, b: unknown): RunDifference[] {
  if (!isTree(a) || !isTree(b)) return canonical(a) === canonical(b) ? [] : [{ path: path.join('.'), a, b }];
  return [...new Set([...Object.keys(a), ...Object.keys(b)])].flatMap((key) =>
    differencesUnder([...path, key], valueAt(a, [key]) ?? null, valueAt(b, [key]) ?? null),
  );
}
