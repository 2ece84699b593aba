import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { checkNamedFile, type Replacing, writeNamedFile } from '../harness/output-folder.js';
import { safeFileName } from '../harness/output/file-names.js';
import { poolSettings } from '../harness/workers/pool-settings.js';
import { limitingCalls } from '../plugins/call-limit.js';
import { medianDesign } from '../scenarios/draws.js';
import type { Study, StudySource } from '../scenarios/load-study.js';
import type { Measure } from '../scenarios/measure.js';
import { inOrder, locatingProblems } from '../scenarios/overrides.js';
import { SECTIONS } from '../scenarios/schema.js';
import { bracket, type Bracketing } from '../search/bracket.js';
import type { Failures } from '../search/failures.js';
import { checkMeasure, describeMeasure, type Measured, summarise } from '../search/measure-samples.js';
import { withMeasurer } from '../search/measurer.js';
import { settingError, under } from '../settings/input-error.js';
import { asTree, splitPath, valueAt } from '../settings/tree.js';
import { scenarioFile, takesWholeNumbers } from './scenario-file.js';
import { loadingCode, openStudy, type StudyOptions, type TimeLimit } from './study-options.js';

export interface TuneOptions extends StudyOptions, TimeLimit, Replacing {
  /** For each cell and trial, in place of the scenario's count. */
  readonly replicates?: number;
  readonly workers?: number;
  /** The scenario file to write. Default: NAME-tuned.yaml, beside the scenario if that is a file. */
  readonly out?: string;
  /** Given the replicates run so far. */
  readonly onProgress?: (replicates: number) => void;
}

export interface Tuning extends Bracketing {
  /** The whole path of the setting. */
  readonly setting: string;
  readonly measure: string;
  readonly goal: number;
  readonly tolerance: number;
  /** Where the goal was met: the statistic on fresh streams, and whether it agrees within Monte Carlo error. */
  readonly confirmation?: Measured & { readonly seed: number; readonly agrees: boolean };
  readonly file?: string;
  /** Over every trial, and the confirmation. */
  readonly failures: Failures;
}

/** Finds the value of one setting at which a procedure's statistic meets a goal, as the scenario's `tune` says. */
export async function tune(source: StudySource, options: TuneOptions = {}): Promise<Tuning> {
  const measuring = { ...poolSettings(options), onProgress: options.onProgress, onNotice: options.onNotice };
  const study = await loadingCode(options, () => openStudy(source, options));
  const { goal, tolerance, range, setting, measure } = locatingProblems(study.locate, () =>
    under(['tune'], () => planOf(study)),
  );
  const studyAt = (value: number, more = {}): Study =>
    limitingCalls(options.timeout, () =>
      openStudy(source, { ...options, set: inOrder(options.set, { [setting]: value }, more) }),
    );
  const isWhole = takesWholeNumbers(studyAt, range);
  const beside = typeof source === 'string' && existsSync(source) ? dirname(source) : '.';
  const file = options.out ?? join(beside, `${safeFileName(study.name)}-tuned.yaml`);
  checkNamedFile(file, options);
  return withMeasurer(study, measuring, async (measurer) => {
    const evaluate = async (value: number, seed: number): Promise<Measured> => {
      const { cells, replicates, weights: given } = studyAt(value);
      const weights = given ?? cells.map(() => 1);
      const pooled = cells.filter((_, cell) => weights[cell] > 0);
      const samples = await measurer.sample(
        measure,
        pooled.map(({ settings }) => settings),
        seed,
        replicates,
      );
      return summarise(
        measure,
        samples,
        weights.filter((weight) => weight > 0),
      );
    };
    const found = await bracket((value) => evaluate(value, study.seed), { range, goal, tolerance, isWhole });
    const { cells } = found.best ? studyAt(found.best.value) : study;
    const described = describeMeasure(
      measure,
      cells.map(({ settings }) => medianDesign(settings)),
    );
    const tuning = { ...found, setting, measure: described, goal, tolerance };
    if (found.outcome !== 'met' || !found.best) return { ...tuning, failures: measurer.takeFailures() };
    const { value, mcse } = found.best;
    const seed = study.seed + 1;
    const fresh = await evaluate(value, seed);
    // The tuned value carries the luck of its own streams, so both errors count.
    const agrees =
      Math.abs((fresh.estimate ?? NaN) - goal) <= tolerance + 2 * Math.hypot(mcse ?? 0, fresh.mcse ?? 0);
    const comment = `Tuned: ${setting} = ${value}, for a ${tuning.measure} of ${goal} +- ${tolerance}.\nFresh streams ${agrees ? 'agreed' : 'did NOT agree'}: ${fresh.estimate ?? 'no value'} with seed ${seed}.`;
    const tuned = studyAt(value, { name: `${study.name}-tuned` });
    writeNamedFile(file, scenarioFile(tuned, dirname(file), comment, ['tune']), options);
    return { ...tuning, confirmation: { ...fresh, seed, agrees }, file, failures: measurer.takeFailures() };
  });
}

function planOf({
  tune: written,
  cells,
  scenario,
}: Study): NonNullable<Study['tune']> & { measure: Measure } {
  if (!written)
    throw settingError([], 'missing; expected setting, range, statistic and goal, here or as options');
  const names = Object.keys(asTree(valueAt(cells[0].settings, ['management', 'procedures'])));
  const { procedure = names.length === 1 ? names[0] : undefined, statistic, window } = written;
  const measure = { procedure, statistic, window };
  for (const { settings } of cells) checkMeasure(measure, medianDesign(settings));
  const isWholePath = SECTIONS.some((section) => section === splitPath(written.setting)[0]);
  const name = procedure?.includes('.') ? `"${procedure}"` : (procedure ?? '');
  const setting = isWholePath ? written.setting : `management.procedures.${name}.${written.setting}`;
  if (setting in asTree(scenario.vary))
    throw settingError(['setting'], 'is also under vary; take it out of one');
  return { ...written, setting, measure };
}
