import type { Measure } from '../scenarios/measure.js';
import { managementStatistic } from '../statistics/management-statistics.js';
import type { Summary } from '../statistics/monte-carlo.js';
import { CellLoops, type Pool } from './cell-loops.js';
import type { ColumnFile } from './column-file.js';
import { bandRows, exampleRows, kobeRows } from './figure-rows.js';
import type { LoopRecord } from './loop-record.js';
import { type ManagementResults, POOLED, type Scenario } from './management-results.js';
import { performanceRows, score } from './performance-rows.js';

/** Gathers a study's closed loops. Those of one cell must come in order of replicate. */
export class LoopSummary {
  private readonly cells = new Map<number, CellLoops>();

  constructor(private readonly file: ColumnFile) {}

  add(scenario: number, record: LoopRecord): void {
    const loops = this.cells.get(scenario) ?? new CellLoops(this.file, record);
    this.cells.set(scenario, loops);
    loops.add(record);
  }

  /** Frees the memory of a cell's last rows. More may follow. */
  rest(scenario: number): void {
    this.cells.get(scenario)?.finish();
  }

  /** One statistic over the cell's replicates so far. Undefined if the cell lacks the procedure or the window. */
  measure(scenario: number, { statistic, procedure = '', window }: Measure): Summary | undefined {
    const loops = this.cells.get(scenario);
    const span = loops?.windows.find((own) => String(own) === String(window ?? loops.defaultWindow));
    if (!span || !loops?.procedures.includes(procedure)) return undefined;
    return score([{ weight: 1, loops }], procedure, managementStatistic(statistic), span).result;
  }

  /** The pool comes after the cells. There is none if a cell of positive weight has no closed loop. */
  finish(weights: readonly number[] = []): ManagementResults {
    const cells = [...this.cells].sort(([left], [right]) => left - right);
    const pools = cells.map(([scenario, loops]): [Scenario, Pool] => [scenario, [{ weight: 1, loops }]]);
    const weighted = cells
      .map(([scenario, loops]) => ({ weight: weights.at(scenario - 1) ?? 0, loops }))
      .filter(({ weight }) => weight > 0);
    if (weighted.length > 0 && weighted.length === weights.filter((weight) => weight > 0).length)
      pools.push([POOLED, weighted]);
    const scored = pools.map(([scenario, pool]) => performanceRows(scenario, pool));
    return {
      performance: scored.flatMap(({ performance }) => performance),
      differences: scored.flatMap(({ differences }) => differences),
      bands: pools.flatMap(([scenario, pool]) => bandRows(scenario, pool)),
      examples: cells.flatMap(([scenario, loops]) => exampleRows(scenario, loops)),
      kobe: cells.flatMap(([scenario, loops]) => kobeRows(scenario, loops)),
    };
  }
}
