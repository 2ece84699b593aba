import { CellLoops, type Pool } from './cell-loops.js';
import type { ColumnFile } from './column-file.js';
import { bandRows, exampleRows, kobeRows } from './figure-rows.js';
import type { LoopRecord } from './loop-record.js';
import { type ManagementResults, POOLED, type Scenario } from './management-results.js';
import { performanceRows } from './performance-rows.js';

/** Gathers a study's closed loops, which must come in order of cell and replicate. */
export class LoopSummary {
  private readonly cells = new Map<number, CellLoops>();
  private latest: CellLoops | undefined;

  constructor(private readonly file: ColumnFile) {}

  add(scenario: number, record: LoopRecord): void {
    let loops = this.cells.get(scenario);
    if (!loops) {
      this.latest?.finish();
      this.cells.set(scenario, (this.latest = loops = new CellLoops(this.file, record)));
    }
    loops.add(record);
  }

  /** The pool comes after the cells. There is none if a cell of positive weight has no closed loop. */
  finish(weights: readonly number[] = []): ManagementResults {
    const cells = [...this.cells];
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
