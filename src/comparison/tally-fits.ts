import { join } from 'node:path';
import type { Manifest } from '../harness/study-results.js';
import type { CellPair, Rule } from './comparison.js';
import { EstimatorTallies } from './estimator-tallies.js';
import { proceduresOf, type Run } from './match-cells.js';
import { ReplicateTable } from './replicate-table.js';

const FIT_COLUMNS = ['estimator', 'status'] as const;
const ESTIMATE_COLUMNS = ['estimator', 'quantity', 'year', 'truth', 'estimate', 'se'] as const;

interface Source {
  /** 0 for A and 1 for B. */
  readonly side: number;
  readonly manifest: Manifest;
  readonly fits: ReplicateTable<(typeof FIT_COLUMNS)[number]>;
  readonly estimates: ReplicateTable<(typeof ESTIMATE_COLUMNS)[number]>;
}

/** Streams fits.csv and estimates.csv of both folders, over the first replicates of each pair of cells. */
export function tallyFits(
  runs: readonly [Run, Run],
  pairs: readonly CellPair[],
  replicates: number,
  rule: Rule,
): EstimatorTallies[] {
  const opened: ReplicateTable<never>[] = [];
  const open = <Column extends string>(file: string, columns: readonly Column[]): ReplicateTable<Column> => {
    const table = new ReplicateTable(file, columns);
    opened.push(table);
    return table;
  };
  try {
    const [a, b] = runs.map(({ folder, manifest }, side) => ({
      side,
      manifest,
      fits: open(join(folder, 'fits.csv'), FIT_COLUMNS),
      estimates: open(join(folder, 'estimates.csv'), ESTIMATE_COLUMNS),
    }));
    return pairs.flatMap((pair) => tallyCell(a, b, pair, replicates, rule));
  } finally {
    for (const table of opened) table.close();
  }
}

function tallyCell(a: Source, b: Source, pair: CellPair, replicates: number, rule: Rule): EstimatorTallies[] {
  const estimators = new Map<string, EstimatorTallies>();
  const talliesOf = (estimator: string): EstimatorTallies => {
    let tallies = estimators.get(estimator);
    if (!tallies) estimators.set(estimator, (tallies = new EstimatorTallies({ ...pair, estimator }, rule)));
    return tallies;
  };
  for (let replicate = 1; replicate <= replicates; replicate++) {
    const from = readReplicate(a, pair.scenarioA, replicate, talliesOf);
    const to = readReplicate(b, pair.scenarioB, replicate, talliesOf);
    for (const [name, tallies] of estimators) tallies.closeReplicate(replicate, from.get(name), to.get(name));
  }
  return [...estimators.values()];
}

/** Hands the rows of converged fits to their tallies, and returns the status of each estimator. */
function readReplicate(
  { side, manifest, fits, estimates }: Source,
  scenario: number,
  replicate: number,
  talliesOf: (estimator: string) => EstimatorTallies,
): Map<string, string> {
  const place = `scenario ${scenario}, replicate ${replicate}`;
  const statuses = new Map<string, string>();
  fits.read(scenario, replicate, (row) => {
    const estimator = row[fits.columns.estimator];
    if (statuses.has(estimator)) throw fits.error('expected one row for each fit, but this one is repeated');
    statuses.set(estimator, row[fits.columns.status]);
    talliesOf(estimator);
  });
  // Procedures may need no estimator.
  if (statuses.size === 0 && proceduresOf(manifest, scenario).length === 0)
    throw fits.error(`expected the fits of ${place}`);

  const { columns } = estimates;
  const awaited = new Set([...statuses.keys()].filter((name) => statuses.get(name) === 'converged'));
  let estimator: string | undefined;
  let tallies: EstimatorTallies | undefined;
  estimates.read(scenario, replicate, (row) => {
    if (row[columns.estimator] !== estimator) {
      estimator = row[columns.estimator];
      if (!statuses.has(estimator)) throw fits.error(`expected the fit of ${estimator} in ${place}`);
      tallies = statuses.get(estimator) === 'converged' ? talliesOf(estimator) : undefined;
      awaited.delete(estimator);
    }
    if (!tallies) return;
    const year = estimates.number(row, columns.year);
    const held = tallies.talliesOf(row[columns.quantity], Number.isNaN(year) ? null : year).rows[side];
    if (held.isPresent) throw estimates.error('expected one row for each estimate, but this one is repeated');
    held.isPresent = true;
    held.truth = estimates.number(row, columns.truth);
    held.estimate = estimates.number(row, columns.estimate);
    held.se = estimates.number(row, columns.se);
  });
  // Under `keep`, a fit may have no rows.
  if (awaited.size > 0 && manifest.scenario.keep === undefined)
    throw estimates.error(
      `expected the estimates of ${[...awaited].join(', ')} in ${place}, which converged`,
    );
  return statuses;
}
