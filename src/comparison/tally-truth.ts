import { join } from 'node:path';
import { sum } from 'd3-array';
import { hasTruthAlone } from '../harness/manifest.js';
import { SIMULATION_FAILED } from '../harness/study-results.js';
import { readFailures } from '../harness/summary-tables.js';
import { InputError } from '../settings/input-error.js';
import type { CellPair, Rule, StatusChange } from './comparison.js';
import { newTally, type TalliedResult } from './judge.js';
import type { Run } from './match-cells.js';
import { ReplicateTable } from './replicate-table.js';

const COLUMNS = ['quantity', 'year', 'truth'] as const;

/** One replicate's values, by quantity and year as they are written. Empty if its simulation failed. */
type Values = ReadonlyMap<string, number>;

/** The truth of one pair of cells. */
class TruthTallies {
  private readonly completion: TalliedResult;
  private readonly values = new Map<string, TalliedResult>();
  private newlyFailed = 0;
  private newlyFinished = 0;

  constructor(
    private readonly pair: CellPair,
    private readonly rule: Rule,
  ) {
    this.completion = this.newResult('simulation,', 'converged');
  }

  add(replicate: number, a: Values, b: Values): void {
    const [from, to] = [a.size > 0, b.size > 0];
    this.completion.tally.add(replicate, Number(from), Number(to), true);
    for (const key of new Set([...a.keys(), ...b.keys()])) {
      const result = this.values.get(key) ?? this.newResult(key, 'truth');
      this.values.set(key, result);
      result.tally.add(replicate, a.get(key) ?? NaN, b.get(key) ?? NaN, from && to);
    }
    if (from && !to) this.newlyFailed++;
    if (to && !from) this.newlyFinished++;
  }

  statusChanges(): StatusChange[] {
    const name = { ...this.pair, estimator: '' };
    return [
      { ...name, from: 'finished', to: SIMULATION_FAILED, count: this.newlyFailed },
      { ...name, from: SIMULATION_FAILED, to: 'finished', count: this.newlyFinished },
    ].filter(({ count }) => this.rule.paired && count > 0);
  }

  results(): TalliedResult[] {
    return [this.completion, ...this.values.values()];
  }

  private newResult(key: string, measure: 'truth' | 'converged'): TalliedResult {
    const [quantity, year] = key.split(',');
    return {
      name: { ...this.pair, estimator: '', quantity, year: year === '' ? null : Number(year), measure },
      tally: newTally(measure, this.rule),
    };
  }
}

/** Reads a cell's replicates in turn. Only those that failed may have no rows. */
function cellReader(
  { folder, manifest }: Run,
  table: ReplicateTable<(typeof COLUMNS)[number]>,
  scenario: number,
): (replicate: number) => Values {
  const { columns } = table;
  let excused = sum(readFailures(folder, manifest), (row) => (row.scenario === scenario ? row.count : 0));
  return (replicate) => {
    const values = new Map<string, number>();
    table.read(scenario, replicate, (row) => {
      const key = `${row[columns.quantity]},${row[columns.year]}`;
      if (values.has(key))
        throw table.error('expected one row for each quantity and year, but this one is repeated');
      values.set(key, table.number(row, columns.truth));
    });
    if (values.size === 0 && excused-- <= 0)
      throw table.error(`expected the truth of scenario ${scenario}, replicate ${replicate}`);
    return values;
  };
}

/** Streams truth.csv of two folders that ran the truth alone, over the first replicates of each pair of cells. */
export function tallyTruth(
  runs: readonly [Run, Run],
  pairs: readonly CellPair[],
  replicates: number,
  rule: Rule,
): TruthTallies[] {
  const alone = runs.filter(({ manifest }) => hasTruthAlone(manifest));
  if (alone.length === 0) return [];
  if (alone.length === 1) {
    throw new InputError(
      `${alone[0].folder} ran the truth alone, so it can be compared only with another run that has no estimator and no management`,
    );
  }
  const tables: ReplicateTable<(typeof COLUMNS)[number]>[] = [];
  try {
    for (const { folder } of runs) tables.push(new ReplicateTable(join(folder, 'truth.csv'), COLUMNS));
    return pairs.map((pair) => {
      const tallies = new TruthTallies(pair, rule);
      const [a, b] = [pair.scenarioA, pair.scenarioB].map((scenario, side) =>
        cellReader(runs[side], tables[side], scenario),
      );
      for (let replicate = 1; replicate <= replicates; replicate++)
        tallies.add(replicate, a(replicate), b(replicate));
      return tallies;
    });
  } finally {
    for (const table of tables) table.close();
  }
}
