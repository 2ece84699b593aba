import type { TruthRow } from '../operating-models/truth.js';
import { mean, quantile } from '../statistics/monte-carlo.js';
import { relativeDifference } from '../statistics/relative-difference.js';
import { type ColumnFile, ColumnTable } from './column-file.js';
import type { TruthSummaryRow } from './study-results.js';

type Target = Pick<TruthRow, 'quantity' | 'year'>;

const keyOf = ({ quantity, year }: Target): string => `${quantity} ${year}`;

/** One cell's true values: a row for each replicate, and a column for each quantity and year. */
class CellTruth {
  failed = 0;
  readonly table: ColumnTable;
  readonly targets = new Map<string, Target & { readonly column: number }>();

  constructor(scratch: ColumnFile) {
    this.table = new ColumnTable(scratch);
  }

  add(rows: readonly TruthRow[]): void {
    const { targets } = this;
    const columns = rows.map(({ quantity, year }) => {
      const key = keyOf({ quantity, year });
      const target = targets.get(key) ?? { quantity, year, column: targets.size };
      targets.set(key, target);
      return target.column;
    });
    const values = new Float64Array(targets.size).fill(NaN);
    rows.forEach(({ value }, position) => (values[columns[position]] = value));
    this.table.add(values);
  }

  /** By replicate, with NaN where one has no value. */
  valuesOf(target: Target): Float64Array {
    return this.table.column(this.targets.get(keyOf(target))?.column ?? Infinity);
  }
}

/** Gathers the truth of a study that runs it alone. Each cell's replicates must come in order. */
export class TruthSummary {
  private readonly cells: CellTruth[];

  constructor(cells: number, scratch: ColumnFile) {
    this.cells = Array.from({ length: cells }, () => new CellTruth(scratch));
  }

  add(scenario: number, replicates: readonly (readonly TruthRow[])[], failed: number): void {
    const cell = this.cells[scenario - 1];
    for (const rows of replicates) cell.add(rows);
    cell.failed += failed;
  }

  /** Frees the memory of a cell's last replicates. More may follow. */
  rest(scenario: number): void {
    this.cells[scenario - 1].table.flush();
  }

  rows(): TruthSummaryRow[] {
    const [first] = this.cells;
    return this.cells.flatMap((cell, position) =>
      [...cell.targets.values()].sort(inOrder).map(({ quantity, year }) => {
        const all = cell.valuesOf({ quantity, year });
        const values = all.filter((value) => !Number.isNaN(value));
        const { estimate, mcse, n } = mean(values);
        const [q05, median, q95] = [0.05, 0.5, 0.95].map((p) => quantile(values, p).estimate);
        const paired =
          cell === first ? undefined : relativeDifference(all, first.valuesOf({ quantity, year }));
        return {
          ...{ scenario: position + 1, quantity, year, mean: estimate, mcse, median, q05, q95 },
          ...{ n, nFailed: cell.failed },
          ...{ difference: paired?.estimate ?? null, differenceMcse: paired?.mcse ?? null },
        };
      }),
    );
  }
}

function inOrder(a: Target, b: Target): number {
  if (a.quantity === b.quantity) return (a.year ?? 0) - (b.year ?? 0);
  return a.quantity < b.quantity ? -1 : 1;
}
