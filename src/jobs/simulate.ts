import { resolve } from 'node:path';
import { stringify } from 'yaml';
import type { DataSet } from '../data/data-set.js';
import { formatCsv } from '../data/format-csv.js';
import { TABLE_NAMES, tableFile } from '../data/tables.js';
import { dataSetFiles, oversizedFiles } from '../data/write-data-set.js';
import { ESTIMATORS } from '../estimators/registry.js';
import { type Replacing, writeFiles } from '../harness/output-folder.js';
import { distinctFileNames } from '../harness/output/file-names.js';
import { filesIn } from '../harness/output/folder-content.js';
import { assumedSettings, knownBiology } from '../harness/assumptions.js';
import { numericalErrorNotices } from '../harness/numerical-error/error-notice.js';
import { simulateHistory } from '../harness/replicate.js';
import { randomStreams } from '../numerics/random-streams.js';
import { type TruthRow, truthRows } from '../operating-models/truth.js';
import { COMMAND_TYPE } from '../plugins/command-estimator.js';
import { pathFrom } from '../scenarios/code-folder.js';
import { designerOf, type Draw } from '../scenarios/draws.js';
import type { StudySource } from '../scenarios/load-study.js';
import { InputError } from '../settings/input-error.js';
import type { Tree } from '../settings/tree.js';
import {
  checkReplicate,
  chosenCells,
  openStudy,
  placeOfCell,
  simulating,
  type StudyOptions,
} from './study-options.js';

export interface SimulateOptions extends StudyOptions, Replacing {
  readonly replicate: number;
  /** The cell, from 1. Default: 1. */
  readonly scenario?: number;
  /** A folder for the data set, each estimator's settings and truth.csv. Default: write nothing. */
  readonly out?: string;
}

export interface SimulatedEstimator {
  readonly name: string;
  /** What `fit` takes: for a module, its path from the current folder. */
  readonly type: string;
  /** As the study would fit it to this replicate. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** The name of its settings file within `out`. */
  readonly file: string;
}

export interface SimulatedReplicate {
  readonly data: DataSet;
  readonly truth: readonly TruthRow[];
  readonly draws: readonly Draw[];
  readonly estimators: readonly SimulatedEstimator[];
  readonly notices: readonly string[];
}

/** One replicate's data and truth, just as `runStudy` would make them. */
export function simulate(source: StudySource, options: SimulateOptions): SimulatedReplicate {
  const { replicate, scenario, out } = options;
  checkReplicate(replicate);
  const study = openStudy(source, options);
  const [cell, ...others] = chosenCells(study, scenario);
  const streams = randomStreams(study.seed, replicate);
  const { draws, design } = designerOf(cell.settings)(streams);
  const place = `${placeOfCell(source, study, cell.number)}, replicate ${replicate}`;
  const drawn = simulating(place, design);
  const { data, truth, notices } = simulating(place, () => simulateHistory(drawn, streams));
  const pathTo = (written: unknown, from: string): string =>
    pathFrom(from, resolve(String(cell.settings.folder), String(written)));
  const stems = distinctFileNames(
    drawn.estimators.map(({ name }) => name),
    ESTIMATORS.map(({ type }) => type),
  );
  const simulated: SimulatedReplicate = {
    data,
    truth: truthRows(truth),
    draws,
    estimators: drawn.estimators.map((named, position) => {
      const { type } = named.estimator;
      const settings: Tree = {
        ...simulating(place, () =>
          assumedSettings(
            named,
            knownBiology(drawn, () => truth),
          ),
        ),
      };
      return {
        name: named.name,
        type: 'module' in named.identity ? pathTo(type, '.') : type,
        settings:
          type === COMMAND_TYPE ? { ...settings, folder: pathTo(settings.folder, out ?? '.') } : settings,
        file: `${stems[position]}.yaml`,
      };
    }),
    notices: [
      ...(others.length > 0 ? [`This is cell 1 of ${study.cells.length}; --scenario chooses another.`] : []),
      // A script may call the library for thousands of replicates.
      ...(replicate === 1 || out !== undefined
        ? numericalErrorNotices(cell.settings, drawn.stock, study.seed)
        : []),
      ...notices,
    ],
  };
  if (out === undefined) return simulated;
  return { ...simulated, notices: [...simulated.notices, ...write(simulated, out, options)] };
}

/** Returns a notice for each table that is too large to read back. */
function write(
  { data, truth, estimators }: SimulatedReplicate,
  folder: string,
  options: Replacing,
): string[] {
  const files = dataSetFiles(data);
  files['truth.csv'] = formatCsv(
    ['quantity', 'year', 'truth'],
    truth.map(({ quantity, year, value }) => [quantity, year, value]),
  );
  for (const { type, settings, file } of estimators) {
    const isBuiltIn = ESTIMATORS.some((estimator) => estimator.type === type);
    files[file] = stringify(isBuiltIn || type === COMMAND_TYPE ? { type, ...settings } : settings);
    // The only estimator of its type is also the folder's default for that type.
    if (isBuiltIn && estimators.filter((other) => other.type === type).length === 1)
      files[`${type}.yaml`] ??= files[file];
  }
  const readByFit = [...TABLE_NAMES.map(tableFile), ...ESTIMATORS.map(({ type }) => `${type}.yaml`)];
  const stray = filesIn(folder).find((file) => readByFit.includes(file) && !(file in files));
  if (stray !== undefined) {
    throw new InputError(
      `${folder} holds ${stray}, which \`fit\` would mix with these data; remove it or write elsewhere`,
    );
  }
  writeFiles(folder, files, options);
  return oversizedFiles(data, files);
}
