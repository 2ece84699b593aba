import { join } from 'node:path';
import { checkFiles, PAGE_FILE, type Replacing, writeFiles } from '../harness/output-folder.js';
import { distinctFileNames, safeFolderName } from '../harness/output/file-names.js';
import { poolSettings } from '../harness/workers/pool-settings.js';
import { limitingCalls } from '../plugins/call-limit.js';
import { medianDesign } from '../scenarios/draws.js';
import type { Study, StudySource } from '../scenarios/load-study.js';
import type { StressSettings } from '../scenarios/measure.js';
import { inOrder, locatingProblems, type Overrides } from '../scenarios/overrides.js';
import { type Axis, axisOf, type Levels, levelsWith } from '../search/axis.js';
import { describeClaim } from '../search/claim.js';
import { type Evaluate, findCounterexample, SECOND_LOOK } from '../search/counterexample.js';
import type { Finding, StressResult } from '../search/finding.js';
import { landscapeOf } from '../search/landscape.js';
import { checkMeasure, narrowedTo, summarise } from '../search/measure-samples.js';
import { withMeasurer } from '../search/measurer.js';
import { SettingError, settingError, under } from '../settings/input-error.js';
import { overrideAt } from '../settings/override.js';
import { splitPath, type Tree, valueAt } from '../settings/tree.js';
import { scenarioFile, takesWholeNumbers } from './scenario-file.js';
import { loadingCode, openStudy, type StudyOptions, type TimeLimit } from './study-options.js';

export type { StressResult };

export interface StressOptions extends StudyOptions, TimeLimit, Replacing {
  readonly workers?: number;
  /** The folder for the findings. Default: `results/NAME`. */
  readonly out?: string;
  /** Given the replicates run so far. */
  readonly onProgress?: (replicates: number) => void;
}

/** Searches the ranges of the scenario's `stress` for the fewest and smallest departures that break each claim. */
export async function stress(source: StudySource, options: StressOptions = {}): Promise<StressResult> {
  const measuring = { ...poolSettings(options), onProgress: options.onProgress, onNotice: options.onNotice };
  const study = await loadingCode(options, () => openStudy(source, options));
  const studyWith = (set: Overrides): Study =>
    limitingCalls(options.timeout, () => openStudy(source, { ...options, set: inOrder(options.set, set) }));
  const { settings, axes } = locatingProblems(study.locate, () => planOf(study, studyWith));
  const folder = options.out ?? join('results', safeFolderName(study.name));
  const scenarioFiles = distinctFileNames(Object.keys(settings.claims)).map(
    (stem) => `counterexample-${stem}.yaml`,
  );
  checkFiles(
    folder,
    [...scenarioFiles, 'stress.json', 'influence.csv', 'map.csv', PAGE_FILE, 'figures/'],
    options,
  );
  const departuresAt = (levels: Levels): NonNullable<Finding['counterexample']>['departures'] =>
    axes.flatMap((axis, at) =>
      levels[at] === 0 ? [] : { setting: axis.path, base: axis.base, value: axis.valueAt(levels[at]) },
    );
  const files: Record<string, string> = {};
  const findings = await withMeasurer(study, measuring, async (measurer) => {
    const found: Finding[] = [];
    for (const [name, claim] of Object.entries(settings.claims)) {
      const evaluate: Evaluate = async (levels, replicates, seed) => {
        const cell = departuresAt(levels).reduce(
          (tree, { setting, value }) => overrideAt(tree, splitPath(setting), value),
          study.cells[0].settings,
        );
        // Values that are each allowed may not go together, which leaves the statistic without a value.
        if (!limitingCalls(options.timeout, () => isValid(narrowedTo(claim, cell))))
          return { estimate: null, mcse: null, n: 0, nFailed: replicates };
        return summarise(claim, await measurer.sample(claim, [cell], seed, replicates));
      };
      const base = await evaluate(levelsWith(axes), SECOND_LOOK * settings.batch, study.seed);
      if (base.estimate === null) {
        const { firstFailure } = measurer.takeFailures();
        const hint =
          base.nFailed < SECOND_LOOK * settings.batch
            ? 'Is the quantity one that the estimator reports?'
            : `The first: ${firstFailure ?? ''}`;
        const reason = `the base scenario gives this statistic no value (${base.nFailed} replicates failed). ${hint}`;
        locatingProblems(study.locate, () => {
          throw settingError(['stress', 'claims', name], reason);
        });
      }
      const search = { ...settings, claim, axes, seed: study.seed, evaluate };
      const { counterexample: confirmed, ...searched } = await findCounterexample(search);
      const landscape = await landscapeOf(search, confirmed?.levels);
      const failures = measurer.takeFailures();
      const finding = {
        name,
        claim: describeClaim(claim, medianDesign(study.cells[0].settings)),
        base,
        ...searched,
        ...landscape,
        replicates: failures.attempts,
        failures,
      };
      if (!confirmed) {
        found.push(finding);
        continue;
      }
      const { levels, ...result } = confirmed;
      const [departures, file] = [departuresAt(levels), scenarioFiles[found.length]];
      const set = {
        ...Object.fromEntries(departures.map(({ setting, value }) => [setting, value])),
        name: `${study.name}-${name}`,
        seed: result.seed,
        replicates: settings.confirmation,
      };
      files[file] = scenarioFile(
        openStudy(source, { set: inOrder(options.set, set) }),
        folder,
        `Breaks the claim that ${finding.claim}.`,
        ['stress', 'precision'],
      );
      found.push({ ...finding, counterexample: { ...result, departures, file } });
    }
    return found;
  });
  const result = { name: study.name, seed: study.seed, batch: settings.batch, findings };
  const { stressReport } = await import('../report/stress-report.js');
  writeFiles(folder, { ...files, ...stressReport(result) }, options);
  return { ...result, folder };
}

function isValid(settings: Tree): boolean {
  try {
    medianDesign(settings);
    return true;
  } catch (error) {
    if (error instanceof SettingError) return false;
    throw error;
  }
}

function planOf(
  { stress: settings, cells }: Study,
  studyWith: (set: Overrides) => Study,
): { settings: StressSettings; axes: Axis[] } {
  if (!settings)
    throw settingError(
      ['stress'],
      'missing; expected ranges and claims (`seatrial init swordfish-stress` shows them)',
    );
  if (cells.length > 1)
    throw settingError(['vary'], 'stress needs one base scenario; fix each varied setting with --set');
  const design = medianDesign(cells[0].settings);
  for (const [name, claim] of Object.entries(settings.claims))
    under(['stress', 'claims', name], () => {
      checkMeasure(claim, design);
    });
  const axes = Object.entries(settings.ranges).map(([path, range]) =>
    under(['stress', 'ranges', path], () => {
      const isWhole = takesWholeNumbers((value) => studyWith({ [path]: value }), range);
      const base = valueAt(design.resolved, splitPath(path));
      if (typeof base !== 'number')
        throw settingError([], 'the scenario gives this setting no number to start from; write one');
      if (base < range[0] || base > range[1])
        throw settingError([], `must hold the scenario's own value, ${base}`);
      return axisOf(path, base, range, isWhole);
    }),
  );
  return { settings, axes };
}
