import { join } from 'node:path';
import { safeFileName } from '../harness/output-folder.js';
import { type Progress, runReplicates } from '../harness/run-replicates.js';
import type { StudyResults } from '../harness/study-results.js';
import { workerCount } from '../harness/worker-pool.js';
import type { StudySource } from '../scenarios/load-study.js';
import { InputError } from '../settings/input-error.js';
import { asTree } from '../settings/tree.js';
import { openStudy, placeOfCell, type StudyOptions } from './study-options.js';
import { writeReportOf } from './write-report.js';

export interface RunOptions extends StudyOptions {
  /** The result folder. Default: `results/NAME`. */
  readonly out?: string;
  /** In place of the scenario's count, for each cell. */
  readonly replicates?: number;
  /** Worker threads. Default: one for each core. It changes no result. */
  readonly workers?: number;
  /** Replace results that this run would not reproduce. Default: false. */
  readonly force?: boolean;
  /** Write report.html and its figures. Default: true. */
  readonly report?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

export interface FinishedRun extends StudyResults {
  readonly folder: string;
  /** The path of report.html, if it was written. */
  readonly report?: string;
}

/** Checks the whole scenario, runs every replicate of every cell, and writes the result folder. */
export async function runStudy(source: StudySource, options: RunOptions = {}): Promise<FinishedRun> {
  const { force = false, report = true, onProgress } = options;
  const workers = workerCount(options.workers);
  const study = openStudy(source, options);
  const idle = study.cells.find(
    ({ settings }) => !settings.management && Object.keys(asTree(settings.estimators)).length === 0,
  );
  if (idle) {
    throw new InputError(
      `${placeOfCell(source, study, idle.number)}: estimators: expected at least one, such as "schaefer: { type: pella-tomlinson }"`,
    );
  }
  const folder = options.out ?? join('results', safeFileName(study.name));
  const results = await runReplicates(study, { folder, workers, force, onProgress });
  return { ...results, folder, report: report ? await writeReportOf(results, folder) : undefined };
}
