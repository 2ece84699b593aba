import { createReadStream, openSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { accessing } from '../data/read-text.js';
import type { FitStatus } from '../estimators/assessment.js';
import { decisionLines, projectionPrefix, trajectoryLines } from '../harness/loop-tables.js';
import {
  differenceBetween,
  hasManagement,
  MANIFEST_FILE,
  manifestOf,
  readManifest,
} from '../harness/manifest.js';
import { fitLine } from '../harness/replicate-tables.js';
import { replicateRunner } from '../harness/replicate.js';
import { type Score, scoresOf } from '../harness/scoring.js';
import type { Projection } from '../management/projection.js';
import type { Draw } from '../scenarios/draws.js';
import { loadStudy } from '../scenarios/load-study.js';
import { checkReplicate, chosenCells } from './study-options.js';

export interface ReplayOptions {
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
  /** Whether the folder's fits.csv holds this very row. */
  readonly matchesStored: boolean;
}

export interface ReplayedProjection extends Projection {
  /** Whether the folder holds these very rows, and no others for the procedure. */
  readonly matchesStored: { readonly decisions: boolean; readonly trajectory: boolean };
}

export interface ReplayedCell {
  readonly scenario: number;
  readonly replicate: number;
  readonly varied: Readonly<Record<string, unknown>>;
  readonly draws: readonly Draw[];
  readonly fits: readonly ReplayedFit[];
  /** In a study with management. */
  readonly projections?: readonly ReplayedProjection[];
  readonly notices: readonly string[];
}

/** Runs one replicate of a result folder again, on the calling thread. */
export async function replay(
  folder: string,
  { replicate, scenario }: ReplayOptions,
): Promise<ReplayedCell[]> {
  const manifest = readManifest(folder);
  checkReplicate(replicate, manifest.replicates);
  const study = loadStudy(join(folder, MANIFEST_FILE));
  const cells = chosenCells(study, scenario);
  const difference = differenceBetween(manifest, manifestOf(study));
  const stored = await storedLines(join(folder, 'fits.csv'), replicate);
  const [decisions, trajectories] = hasManagement(manifest)
    ? [
        await storedLines(join(folder, 'decisions.csv'), replicate),
        await storedLines(join(folder, 'trajectories.csv'), replicate),
      ]
    : [[], []];
  return cells.map(({ number, varied, settings }) => {
    const { draws, history, fits, notices, closedLoop } = replicateRunner(settings, study.seed)(replicate);
    return {
      scenario: number,
      replicate,
      varied: Object.fromEntries(varied.map(({ path, value }) => [path, value])),
      draws,
      fits: fits.map((fit) => {
        const { status, message, objective, maxGradient } = fit.assessment;
        const estimates = history ? scoresOf(fit.assessment, history.truth) : [];
        const matchesStored = stored.includes(fitLine(number, replicate, fit));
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
        const prefix = projectionPrefix(number, replicate, projection);
        const own = (lines: readonly string[]): string =>
          lines.filter((line) => line.startsWith(prefix)).join('');
        const matchesStored = {
          decisions: own(decisions) === decisionLines(number, replicate, projection),
          trajectory: own(trajectories) === trajectoryLines(number, replicate, projection),
        };
        return { ...projection, matchesStored };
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

async function storedLines(file: string, replicate: number): Promise<string[]> {
  const input = createReadStream(file, { fd: accessing(file, () => openSync(file, 'r')) });
  const lines: string[] = [];
  for await (const line of createInterface({ input })) {
    if (line.split(',', 2)[1] === String(replicate)) lines.push(`${line}\n`);
  }
  return lines;
}
