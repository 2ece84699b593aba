import { setTimeout } from 'node:timers/promises';
import { sharesOf } from '../harness/cluster/submissions.js';
import { Computer, manifestIn, runReplicates } from '../harness/run-replicates.js';
import { describeGaps, wholeRun, without } from '../harness/spans.js';
import { FolderInUse } from '../harness/store/folder-lock.js';
import { partsIn, PartWriter, readPart } from '../harness/store/part.js';
import { withStore } from '../harness/store/result-store.js';
import { readPlan, sideOf } from '../harness/store/side-folder.js';
import { poolSettings } from '../harness/workers/pool-settings.js';
import { InputError } from '../settings/input-error.js';
import { plannedStudy } from './planned-study.js';
import { finishedRun, type RunOptions } from './run-study.js';

/** The call that submits a merge job may still hold the folder when it starts. */
const SECONDS_TO_WAIT = 300;

/** One task of an array. It writes only a part of its own, and takes up where it left off if it is requeued. */
export async function runSlurmTask(
  folder: string,
  submission: string,
  task: number,
  options: RunOptions,
): Promise<void> {
  const { manifest } = readPlan(folder);
  const share = sharesOf(folder, submission).at(task - 1);
  if (!share) throw new InputError(`${submission} has no task ${task}`);
  const computer = new Computer(await plannedStudy(folder, manifest), poolSettings(options));
  const [side, label] = [sideOf(folder), `${submission}-${task}-`];
  const held = partsIn(side, label).flatMap((part) => readPart(part, manifest));
  const part = new PartWriter(folder, manifest, label);
  try {
    await computer.fill(share, held, (batch) => part.append(batch));
  } finally {
    computer.stop();
    part.close();
  }
}

/** Finishes the folder from its tasks' parts. It computes nothing. */
export async function runSlurmMerge(
  folder: string,
  { force = false, onNotice, report = true }: RunOptions,
): Promise<void> {
  for (let waited = 0; ; waited++) {
    try {
      const study = await plannedStudy(folder, readPlan(folder).manifest);
      const { results } = await withStore(
        folder,
        manifestIn(folder, study),
        { force, onNotice, report, besideSlurm: true },
        (store) => {
          const gaps = without(wholeRun(study.cells.length, study.replicates), store.pieces.all());
          if (gaps.length > 0)
            throw new InputError(
              `${folder}: ${describeGaps(gaps)}. The same \`run --slurm\` submits them again.`,
            );
          return runReplicates(study, store, poolSettings({ workers: 1 }));
        },
      );
      await finishedRun(results, folder, { force, onNotice, report });
      return;
    } catch (error) {
      if (!(error instanceof FolderInUse) || waited >= SECONDS_TO_WAIT) throw error;
      await setTimeout(1000);
    }
  }
}
