import { lostReplicate } from '../harness/lost-replicate.js';
import { type Replacing, tell } from '../harness/output/owned-files.js';
import type { PoolSettings } from '../harness/workers/pool-settings.js';
import { Pool } from '../harness/workers/pool.js';
import { studyIsolation } from '../harness/workers/study-work.js';
import type { Study } from '../scenarios/load-study.js';
import type { Measure } from '../scenarios/measure.js';
import type { Tree } from '../settings/tree.js';
import { type Failures, totalOf } from './failures.js';
import { narrowedTo, type Sample, sampleOf } from './measure-samples.js';
import type { MeasureDetails } from './measure-worker.js';

export interface Measuring extends PoolSettings, Pick<Replacing, 'onNotice'> {
  /** Given the replicates run so far. */
  readonly onProgress?: (replicates: number) => void;
}

/** Runs variants of a study for a search. No replicate is run twice. */
export class Measurer {
  private readonly pool: Pool<MeasureDetails, Sample[]>;
  private readonly known = new Map<string, Sample[]>();
  private total = 0;
  private failures = totalOf([]);

  constructor(
    study: Study,
    private readonly measuring: Measuring,
  ) {
    this.pool = new Pool<MeasureDetails, Sample[]>(
      {
        ...studyIsolation(study),
        script: new URL('./measure-worker.js', import.meta.url),
        lost: ({ details: { measure, settings, seed }, first }, reason) => [
          sampleOf(measure, lostReplicate(settings, seed, first, reason)),
        ],
      },
      measuring,
    );
  }

  /** The first replicates of each cell, reduced to what the measure needs. One call at a time. */
  async sample(
    measure: Measure,
    cells: readonly Tree[],
    seed: number,
    replicates: number,
  ): Promise<Sample[][]> {
    // The first cells of a search stand for the rest, since each estimate costs an equilibrium on a finer grid.
    const estimatesError = this.total === 0;
    const details = cells.map((whole) => ({
      measure,
      settings: narrowedTo(measure, whole),
      seed,
      estimatesError,
    }));
    const keys = details.map(({ settings }) => JSON.stringify([measure, settings, seed]));
    const samples = keys.map((key) => [...(this.known.get(key) ?? [])]);
    const missing = samples
      .map(({ length }, cell) => ({ scenario: cell + 1, first: length + 1, count: replicates - length }))
      .filter(({ count }) => count > 0);
    for await (const { scenario, first, value } of this.pool.run(missing, (number) => details[number - 1])) {
      value.forEach((sample, position) => (samples[scenario - 1][first - 1 + position] = sample));
      this.total += value.length;
      this.measuring.onProgress?.(this.total);
    }
    // In order, so that the first failure does not depend on the workers.
    const added = missing.flatMap(({ scenario, first }) => samples[scenario - 1].slice(first - 1));
    this.failures = totalOf([this.failures, ...added.map(({ failures }) => failures)]);
    for (const notice of new Set(added.flatMap(({ notices = [] }) => notices))) tell(notice, this.measuring);
    keys.forEach((key, cell) => this.known.set(key, samples[cell]));
    return samples.map((own) => own.slice(0, replicates));
  }

  /** Over the replicates run since this was last called. */
  takeFailures(): Failures {
    const { failures } = this;
    this.failures = totalOf([]);
    return failures;
  }

  stop(): void {
    this.pool.stop();
  }
}

/** Gives `search` a pool of workers for as long as it runs. */
export async function withMeasurer<Result>(
  study: Study,
  measuring: Measuring,
  search: (measurer: Measurer) => Promise<Result>,
): Promise<Result> {
  const measurer = new Measurer(study, measuring);
  try {
    return await search(measurer);
  } finally {
    measurer.stop();
  }
}
