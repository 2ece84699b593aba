import { join } from 'node:path';
import type { FitStatus } from '../estimators/assessment.js';
import { appendEstimates } from '../harness/estimate-lines.js';
import { keptScores } from '../harness/kept-scores.js';
import { decisionLines, trajectoryLines } from '../harness/loop-tables.js';
import { lostReplicate } from '../harness/lost-replicate.js';
import {
  differenceBetween,
  hasManagement,
  hasTruthAlone,
  MANIFEST_FILE,
  manifestOf,
  readManifest,
} from '../harness/manifest.js';
import { fitLine } from '../harness/replicate-tables.js';
import type { Score } from '../harness/scoring.js';
import { storedReplicate } from '../harness/store/stored-replicate.js';
import { TextBuffer } from '../harness/text-buffer.js';
import { truthLines } from '../harness/truth-values.js';
import { oneByOne } from '../harness/workers/one-by-one.js';
import type { Projection } from '../management/projection.js';
import type { TruthRow } from '../operating-models/truth.js';
import { namesCode } from '../scenarios/code-folder.js';
import type { Draw } from '../scenarios/draws.js';
import { loadStudy, type Study } from '../scenarios/load-study.js';
import { type ReplayDetails, scored, type ScoredReplicate } from './replay-worker.js';
import { checkReplicate, chosenCells, loadingCode, type TimeLimit } from './study-options.js';

export interface ReplayOptions extends TimeLimit {
  readonly replicate: number;
  /** One cell, from 1. Default: all. */
  readonly scenario?: number;
}

export interface ReplayedFit {
  readonly estimator: string;
  readonly status: FitStatus;
  readonly message?: string;
  readonly objective: number | null;
  readonly maxGradient: number | null;
  readonly estimates: readonly Score[];
  /** Whether fits.csv and estimates.csv hold these very rows. */
  readonly matchesStored: boolean;
}

export interface ReplayedProjection extends Projection {
  /** Whether the folder holds these very rows, and no others for the procedure. */
  readonly matchesStored: { readonly decisions: boolean; readonly trajectory: boolean };
}

export interface ReplayedTruth {
  readonly values: readonly TruthRow[];
  /** Why the simulation failed, if it did. */
  readonly failure?: string;
  /** Whether truth.csv holds these very rows, as far as the study keeps them. */
  readonly matchesStored: boolean;
}

export interface ReplayedCell {
  readonly scenario: number;
  readonly replicate: number;
  readonly varied: Readonly<Record<string, unknown>>;
  readonly draws: readonly Draw[];
  readonly fits: readonly ReplayedFit[];
  /** In a study with management. */
  readonly projections?: readonly ReplayedProjection[];
  /** In a study with no estimator and no management. */
  readonly truth?: ReplayedTruth;
  readonly notices: readonly string[];
}

async function runAgain(
  cells: Study['cells'],
  seed: number,
  { replicate, timeout }: ReplayOptions,
): Promise<ScoredReplicate[]> {
  const results = oneByOne<ReplayDetails, ScoredReplicate>(
    {
      script: new URL('./replay-worker.js', import.meta.url),
      inProcesses: cells.some(({ settings }) => namesCode(settings)),
      lost: ({ details }, reason) => scored(lostReplicate(details.settings, seed, replicate, reason)),
    },
    cells.map(({ settings }) => ({ settings, seed, replicate })),
    { timeout },
  );
  const all: ScoredReplicate[] = [];
  for await (const result of results) all.push(result);
  return all;
}

/** Runs one replicate of a result folder again. */
export async function replay(
  folder: string,
  { replicate, scenario, timeout }: ReplayOptions,
): Promise<ReplayedCell[]> {
  const manifest = readManifest(folder);
  checkReplicate(replicate, manifest.replicates);
  const study = await loadingCode({ timeout }, () => loadStudy(join(folder, MANIFEST_FILE)));
  const cells = chosenCells(study, scenario);
  const difference = differenceBetween(manifest, manifestOf(study));
  const storedFits = storedReplicate(folder, manifest, 'fits', replicate);
  const storedEstimates = storedReplicate(folder, manifest, 'estimates', replicate);
  const [storedDecisions, storedTrajectories] = hasManagement(manifest)
    ? [
        storedReplicate(folder, manifest, 'decisions', replicate),
        storedReplicate(folder, manifest, 'trajectories', replicate),
      ]
    : [];
  const storedTruth = hasTruthAlone(manifest)
    ? storedReplicate(folder, manifest, 'truth', replicate)
    : undefined;
  const results = await runAgain(cells, study.seed, { replicate, timeout });
  return cells.map(({ number, varied }, position) => {
    const { draws, fits, notices, closedLoop, truth, failure } = results[position];
    return {
      scenario: number,
      replicate,
      varied: Object.fromEntries(varied.map(({ path, value }) => [path, value])),
      draws,
      fits: fits.map((fit) => {
        const { status, message, objective, maxGradient } = fit.assessment;
        const { estimates } = fit;
        const lines = new TextBuffer();
        appendEstimates(lines, number, replicate, fit, keptScores(estimates, study.keep));
        const matchesStored =
          storedFits(number, fit.estimator, fitLine(number, replicate, fit)) &&
          storedEstimates(number, fit.estimator, new TextDecoder().decode(lines.bytes()));
        return {
          estimator: fit.estimator,
          status,
          message,
          objective,
          maxGradient,
          estimates,
          matchesStored,
        };
      }),
      projections: closedLoop?.projections.map((projection) => {
        const { procedure } = projection;
        const matchesStored = {
          decisions:
            storedDecisions?.(number, procedure, decisionLines(number, replicate, projection)) === true,
          trajectory:
            storedTrajectories?.(number, procedure, trajectoryLines(number, replicate, projection)) === true,
        };
        return { ...projection, matchesStored };
      }),
      ...(truth && {
        truth: {
          values: truth,
          failure,
          matchesStored:
            storedTruth?.(number, undefined, truthLines(number, replicate, keptScores(truth, study.keep))) ===
            true,
        },
      }),
      notices: [
        ...(difference === undefined ? [] : [`The folder was run with ${difference}.`]),
        ...notices,
        ...fits.flatMap(({ estimator, assessment }) =>
          (assessment.notices ?? []).map((notice) => `${estimator}: ${notice}`),
        ),
        ...(closedLoop?.projections ?? []).flatMap((projection) =>
          projection.notices.map((notice) => `${projection.procedure}: ${notice}`),
        ),
      ],
    };
  });
}
