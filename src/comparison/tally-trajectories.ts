import { join } from 'node:path';
import { sum } from 'd3-array';
import { readFailures } from '../harness/summary-tables.js';
import { PROJECTION_FAILED } from '../harness/study-results.js';
import type { CellPair, Rule } from './comparison.js';
import { proceduresOf, type Run } from './match-cells.js';
import { ProcedureTallies, TRAJECTORY_QUANTITIES } from './procedure-tallies.js';
import { ReplicateTable } from './replicate-table.js';

const COLUMNS = ['procedure', 'year', ...TRAJECTORY_QUANTITIES] as const;

/** One run's trajectories. It opens nothing until a cell has procedures. */
class Source {
  private table: ReplicateTable<(typeof COLUMNS)[number]> | undefined;
  /** By cell and procedure: the projections that may yet be absent, since they failed. */
  private readonly excused = new Map<string, number>();

  constructor(
    private readonly run: Run,
    private readonly side: number,
  ) {}

  /** Hands the rows to their tallies, and returns whether each procedure's projection was finished. */
  read(
    scenario: number,
    replicate: number,
    talliesOf: (procedure: string) => ProcedureTallies,
  ): Map<string, boolean> {
    const finished = new Map(proceduresOf(this.run.manifest, scenario).map((name) => [name, false]));
    if (finished.size === 0) return finished;
    const table = (this.table ??= new ReplicateTable(join(this.run.folder, 'trajectories.csv'), COLUMNS));
    const { columns } = table;
    table.read(scenario, replicate, (row) => {
      const procedure = row[columns.procedure];
      if (!finished.has(procedure))
        throw table.error(`expected a procedure of the manifest, got "${procedure}"`);
      finished.set(procedure, true);
      const { rows } = talliesOf(procedure).year(table.number(row, columns.year));
      if (rows[this.side]) throw table.error('expected one row for each year, but this one is repeated');
      rows[this.side] = TRAJECTORY_QUANTITIES.map((quantity) => table.number(row, columns[quantity]));
    });
    for (const [procedure, isFinished] of finished) {
      talliesOf(procedure);
      if (!isFinished && !this.excuse(scenario, procedure))
        throw table.error(
          `expected the trajectory of ${procedure} in scenario ${scenario}, replicate ${replicate}`,
        );
    }
    return finished;
  }

  close(): void {
    this.table?.close();
  }

  private excuse(scenario: number, procedure: string): boolean {
    const key = `${scenario} ${procedure}`;
    const left =
      this.excused.get(key) ??
      sum(readFailures(this.run.folder, this.run.manifest), (row) =>
        row.scenario === scenario && row.procedure === procedure && row.status === PROJECTION_FAILED
          ? row.count
          : 0,
      );
    this.excused.set(key, left - 1);
    return left > 0;
  }
}

/** Streams trajectories.csv of both folders, over the first replicates of each pair of cells. */
export function tallyTrajectories(
  runs: readonly [Run, Run],
  pairs: readonly CellPair[],
  replicates: number,
  rule: Rule,
): ProcedureTallies[] {
  const [a, b] = runs.map((run, side) => new Source(run, side));
  try {
    return pairs.flatMap((pair) => {
      const procedures = new Map<string, ProcedureTallies>();
      const talliesOf = (procedure: string): ProcedureTallies => {
        let tallies = procedures.get(procedure);
        if (!tallies)
          procedures.set(
            procedure,
            (tallies = new ProcedureTallies({ ...pair, estimator: '', procedure }, rule)),
          );
        return tallies;
      };
      for (let replicate = 1; replicate <= replicates; replicate++) {
        const from = a.read(pair.scenarioA, replicate, talliesOf);
        const to = b.read(pair.scenarioB, replicate, talliesOf);
        for (const [name, tallies] of procedures)
          tallies.closeReplicate(replicate, from.get(name), to.get(name));
      }
      return [...procedures.values()];
    });
  } finally {
    a.close();
    b.close();
  }
}
