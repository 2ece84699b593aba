import { join } from 'node:path';
import { isTruthAlone, withReplicates } from '../harness/manifest.js';
import type { Replacing } from '../harness/output-folder.js';
import { safeFolderName } from '../harness/output/file-names.js';
import { tell } from '../harness/output/owned-files.js';
import { manifestIn, type Progress, runReplicates } from '../harness/run-replicates.js';
import { wholeEarlierRun } from '../harness/store/earlier-version.js';
import { withStore } from '../harness/store/result-store.js';
import type { StudyResults } from '../harness/study-results.js';
import type { StudySummary } from '../harness/study-summary.js';
import { readResults } from '../harness/summary-tables.js';
import { poolSettings } from '../harness/workers/pool-settings.js';
import type { Study, StudySource } from '../scenarios/load-study.js';
import type { Measure } from '../scenarios/measure.js';
import { inOrder } from '../scenarios/overrides.js';
import { InputError } from '../settings/input-error.js';
import { checkPrecision, precisionOf, type PrecisionOutcome } from './precision.js';
import { loadingCode, openStudy, placeOfCell, type StudyOptions, type TimeLimit } from './study-options.js';
import { writeReportOf } from './write-report.js';

export interface RunOptions extends StudyOptions, TimeLimit, Replacing {
  /** The result folder. Default: `results/NAME`. */
  readonly out?: string;
  /** For each cell, in place of the scenario's count and of its `precision`. */
  readonly replicates?: number;
  /** Laid over the scenario's `precision`. */
  readonly precision?: {
    readonly targets?: readonly (Measure & { readonly mcse: number })[];
    readonly block?: number;
    readonly cap?: number;
  };
  /** Default: one for each core. It changes no result. */
  readonly workers?: number;
  /** Replace the folder's finished run, and an unfinished one that is not this one. Default: false. */
  readonly force?: boolean;
  /** Write report.html and its figures. Default: true. */
  readonly report?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

export interface FinishedRun extends StudyResults {
  readonly folder: string;
  /** The path of report.html, if it was written. */
  readonly report?: string;
  /** Replicates that this call computed, over all cells. The rest were stored. */
  readonly computed: number;
  readonly precision?: PrecisionOutcome;
}

/** Checks the whole scenario, runs every replicate that the result folder lacks, and finishes the folder. */
export async function runStudy(source: StudySource, options: RunOptions = {}): Promise<FinishedRun> {
  const { force, onNotice, report = true, onProgress } = options;
  const execution = { ...poolSettings(options), onProgress };
  const study = await loadingCode(options, () => studyToRun(source, options));
  const folder = options.out ?? defaultFolder(study);
  const manifest = withReplicates(manifestIn(folder, study), study.precision?.cap ?? study.replicates);
  const settings = study.precision;
  const outdated = force || settings ? undefined : wholeEarlierRun(folder, manifest);
  if (outdated !== undefined) {
    tell(outdated, options);
    return finishedRun(readResults(folder), folder, { force, onNotice, report });
  }
  let precision: PrecisionOutcome | undefined;
  const stopping = settings && {
    block: settings.block,
    isEnough: (summary: StudySummary) => (precision = precisionOf(study, settings, summary)).met,
  };
  const { results, computed } = await withStore(folder, manifest, { force, onNotice, report }, (store) =>
    runReplicates(study, store, execution, stopping),
  );
  return { ...(await finishedRun(results, folder, { force, onNotice, report })), computed, precision };
}

export async function finishedRun(
  results: StudyResults,
  folder: string,
  { report, ...replacing }: Replacing & { readonly report: boolean },
): Promise<FinishedRun> {
  return {
    ...results,
    folder,
    computed: 0,
    report: report ? await writeReportOf(results, folder, replacing) : undefined,
  };
}

export function defaultFolder({ name }: Study): string {
  return join('results', safeFolderName(name));
}

export function studyToRun(source: StudySource, options: RunOptions): Study {
  const { replicates, precision, set } = options;
  if (replicates !== undefined && precision !== undefined)
    throw new InputError('give replicates or precision, not both');
  const study = openStudy(source, {
    ...options,
    set: inOrder(set, precision === undefined ? {} : { precision }),
  });
  const idle = study.cells.find(({ settings }) => isTruthAlone(settings));
  if (idle && !study.cells.every(({ settings }) => isTruthAlone(settings))) {
    throw new InputError(
      `${placeOfCell(source, study, idle.number)}: estimators: expected at least one, since other cells have an estimator or management. To run the truth alone, give no cell either.`,
    );
  }
  if (replicates !== undefined) return { ...study, precision: undefined };
  if (study.precision) checkPrecision(study, study.precision);
  return study;
}

/** For a run in separate processes, none of which sees enough to judge its precision. */
export async function studyToDivide(source: StudySource, options: RunOptions): Promise<Study> {
  const study = await loadingCode(options, () => studyToRun(source, options));
  if (study.precision)
    throw new InputError(
      'precision needs the whole run in one place; with --shard or --slurm, give --replicates',
    );
  return study;
}
