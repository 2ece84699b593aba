import type { Measure } from '../scenarios/measure.js';
import { BiasAccumulator } from '../statistics/bias-accumulator.js';
import type { Summary } from '../statistics/monte-carlo.js';
import type { Spill } from '../statistics/spilling-list.js';
import type { BatchNumbers } from './batch.js';
import { IncidentTally, inKeyOrder } from './incidents.js';
import type { StudyResults } from './study-results.js';

export type Summaries = Pick<StudyResults, 'bias' | 'failures' | 'notices'>;

/** Gathers one cell's batches, which must come in order of replicate. */
export class CellSummary {
  /** Replicates gathered. */
  count = 0;
  private readonly accumulators = new Map<string, BiasAccumulator>();
  private readonly incidents = new IncidentTally();
  private finished: Summaries | undefined;

  constructor(
    private readonly scenario: number,
    private readonly spill?: Spill,
  ) {}

  add(batch: BatchNumbers): void {
    const { first, count, outcomes, values } = batch;
    if (first !== this.count + 1) throw new Error(`Expected replicate ${this.count + 1}, but got ${first}.`);
    this.count += count;
    this.finished = undefined;
    let offset = 0;
    for (const { estimator, targets } of outcomes) {
      const accumulator =
        this.accumulators.get(estimator) ?? new BiasAccumulator(this.scenario, estimator, this.spill);
      this.accumulators.set(estimator, accumulator);
      if (targets) accumulator.addConverged(targets, values.subarray(offset, (offset += 3 * targets.length)));
      else accumulator.addFailed();
    }
    this.incidents.add(batch);
  }

  /** Frees the memory of the last fits. More may follow. */
  rest(): void {
    for (const accumulator of this.accumulators.values()) accumulator.rest();
  }

  /** Frees it for good, keeping only the result of `finish`. */
  close(): void {
    this.finish();
    this.accumulators.clear();
  }

  measure({ estimator = '', statistic, quantity, year }: Measure): Summary | undefined {
    return this.accumulators.get(estimator)?.find(statistic, quantity, year);
  }

  finish(): Summaries {
    return (this.finished ??= {
      bias: inKeyOrder(this.accumulators).flatMap((accumulator) => accumulator.rows()),
      ...this.incidents.rows(),
    });
  }
}
