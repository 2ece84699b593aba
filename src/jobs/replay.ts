import { createReadStream, openSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { accessing } from '../data/read-text.js';
import type { FitStatus } from '../estimators/assessment.js';
import { differenceBetween, MANIFEST_FILE, manifestOf, readManifest } from '../harness/manifest.js';
import { fitLine } from '../harness/replicate-tables.js';
import { replicateRunner } from '../harness/replicate.js';
import { type Score, scoresOf } from '../harness/scoring.js';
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

export interface ReplayedCell {
  readonly scenario: number;
  readonly replicate: number;
  readonly varied: Readonly<Record<string, unknown>>;
  readonly draws: readonly Draw[];
  readonly fits: readonly ReplayedFit[];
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
  const stored = await storedFitLines(join(folder, 'fits.csv'), replicate);
  return cells.map(({ number, varied, settings }) => {
    const { draws, history, fits, notices } = replicateRunner(settings, study.seed)(replicate);
    return {
      scenario: number,
      replicate,
      varied: Object.fromEntries(varied.map(({ path, value }) => [path, value])),
      draws,
      fits: fits.map((fit) => {
        const { status, message, objective, maxGradient } = fit.assessment;
        const estimates = history ? scoresOf(fit.assessment, history.truth) : [];
        const matchesStored = stored.has(fitLine(number, replicate, fit));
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
      notices: [
        ...(difference === undefined ? [] : [`The folder was run with ${difference}.`]),
        ...notices,
        ...fits.flatMap(({ estimator, assessment }) =>
          (assessment.notices ?? []).map((notice) => `${estimator}: ${notice}`),
        ),
      ],
    };
  });
}

async function storedFitLines(file: string, replicate: number): Promise<Set<string>> {
  const input = createReadStream(file, { fd: accessing(file, () => openSync(file, 'r')) });
  const lines = new Set<string>();
  for await (const line of createInterface({ input })) {
    if (line.split(',', 2)[1] === String(replicate)) lines.add(`${line}\n`);
  }
  return lines;
}
