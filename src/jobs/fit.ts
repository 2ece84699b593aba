import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { withoutBlankYears } from '../data/blank-years.js';
import type { DataSet } from '../data/data-set.js';
import type { DataSource } from '../data/data-source.js';
import { type DataSummary, summariseData } from '../data/data-summary.js';
import { fewNotices } from '../data/few-notices.js';
import { overDefaults } from '../data/format-defaults.js';
import { openDataSet } from '../data/read-data-set.js';
import { readingSettingsOf, withoutReadingSettings } from '../data/reading-settings.js';
import { TABLE_NAMES } from '../data/tables.js';
import { assess, failedFit } from '../estimators/assess.js';
import type { Assessment } from '../estimators/assessment.js';
import { diagnose, type Diagnostics } from '../estimators/diagnostics/diagnose.js';
import { diagnosticRequest, type DiagnosticOptions } from '../estimators/diagnostics/request.js';
import { findEstimator } from '../scenarios/parts.js';
import { locatingProblems, type Overrides, withOverrides } from '../scenarios/overrides.js';
import { readSettingsFile, type SettingsSource } from '../scenarios/settings-file.js';
import { InputError, messageOf, SettingError, settingError, under } from '../settings/input-error.js';
import { checkRemovals, overridingAbove, withoutNulls } from '../settings/override.js';
import { parseSettings } from '../settings/parse-settings.js';
import { abridged } from '../settings/short-text.js';
import type { Tree } from '../settings/tree.js';

export interface FitOptions extends DiagnosticOptions {
  /** The settings, or a YAML or JSON file of them. Default: the data folder's ESTIMATOR.yaml, if it has one. */
  readonly settings?: Tree | string;
  /** Settings by dotted path, laid over those. */
  readonly set?: Overrides;
  /** Default: true. */
  readonly standardErrors?: boolean;
  /** Called often during a slow fit, with a line that says how far it has come. */
  readonly progress?: (line: string) => void;
}

export interface Fit extends Omit<Assessment, 'parameters' | 'forecast' | 'predictions'> {
  readonly estimator: string;
  /** The file or folder that was read. */
  readonly data?: string;
  /** With every default filled in. */
  readonly settings: Tree;
  readonly notices: readonly string[];
  /** What was read, and what was left out. */
  readonly read: DataSummary;
  readonly diagnostics?: Diagnostics;
}

/** Fits an estimator to a data set, or to the file or folder that holds one. Bad input throws an InputError. */
export function fit(type: string, data: DataSet | string, options: FitOptions = {}): Fit {
  const request = diagnosticRequest(options);
  const path = typeof data === 'string' ? data : undefined;
  const defaults = path === undefined ? undefined : join(path, `${type}.yaml`);
  const usesDefaults = options.settings === undefined && defaults !== undefined && existsSync(defaults);
  const chosen = usesDefaults ? defaults : options.settings;
  const folder = typeof chosen === 'string' ? dirname(chosen) : '.';
  const estimator = under(['estimator'], () => findEstimator(type, folder));
  const given = settingsSource(chosen);
  const source = withOverrides(given, options.set ?? {});
  return locatingProblems(source.locate, () => {
    const reading = readingSettingsOf(withoutNulls(source.tree));
    const opened: DataSource =
      typeof data === 'string'
        ? openDataSet(data, reading, typeof chosen === 'string' ? chosen : undefined)
        : { read: () => ({ data, notices: [], leftOut: [] }) };
    const { beneath } = overDefaults(opened.defaults, type, source.tree);
    const { tree } = withOverrides(given, options.set ?? {}, overridingAbove(beneath));
    const layered = overDefaults(opened.defaults, type, tree);
    checkRemovals(source.tree, [given.tree, layered.beneath]);
    const { type: writtenType = type, ...written } = withoutReadingSettings(withoutNulls(layered.tree));
    if (writtenType !== type) throw settingError(['type'], `these are not settings of ${type}`);
    const settings = parseSettings(estimator.settings, written);
    const needs = estimator.needs(settings);
    const wanted = [...needs, ...(estimator.uses ?? [])];
    const whole = opened.read(wanted);
    // Simulated data are fitted as their study fits them.
    const read = path === undefined || whole.isSimulated ? whole : withoutBlankYears(whole, path);
    const missing = needs.find((table) => !read.data[table]?.length);
    if (missing) {
      const passed = read.leftOut.length > 0 ? `. Not read: ${abridged(read.leftOut)}` : '';
      throw new InputError(`${path ?? 'data'}: ${type} needs values in the ${missing} table${passed}`);
    }
    const unwanted = TABLE_NAMES.filter((table) => read.data[table]?.length && !wanted.includes(table));
    const unused = [...unwanted.map((table) => `the ${table} table`), ...layered.unused];
    const assessment = assessNaming(path ?? 'data', () =>
      assess(estimator, read.data, settings, {
        standardErrors: options.standardErrors ?? true,
        residuals: true,
        progress: options.progress,
        state: request !== undefined,
      }),
    );
    const notices = [
      ...(usesDefaults ? [`Settings are from ${defaults}.`] : []),
      ...read.notices,
      ...layered.notices,
      ...(unused.length > 0 ? [`${path ?? 'data'}: this fit does not use ${abridged(unused)}.`] : []),
      ...fewNotices(assessment.notices ?? []),
    ];
    const result = {
      estimator: type,
      ...assessment,
      data: path,
      settings: { ...settings, ...reading },
      notices,
      read: summariseData(read.data, wanted, [
        ...read.leftOut,
        ...unused,
        ...unfittedIndexYears(read.data, assessment),
      ]),
    };
    // Neither could be sent between threads or written as JSON.
    delete result.parameters;
    delete result.forecast;
    if (!request) return result;
    return {
      ...result,
      diagnostics: diagnose({ estimator, settings, data: read.data, fit: assessment }, request),
    };
  });
}

/** The estimator's own notices say why. */
function unfittedIndexYears({ index = [] }: DataSet, { residuals = [] }: Assessment): string[] {
  const fitted = new Set(residuals.filter(({ table }) => table === 'index').map(({ year }) => year));
  const years = index.map(({ year }) => year).filter((year) => !fitted.has(year));
  return fitted.size > 0 && years.length > 0 ? [`the index values of ${abridged(years)}`] : [];
}

function settingsSource(settings: Tree | string = {}): SettingsSource {
  return typeof settings === 'string'
    ? readSettingsFile(settings)
    : { tree: settings, locate: () => undefined };
}

/** An estimator knows no file names, so its complaints about the data are given their place here. */
function assessNaming(place: string, action: () => Assessment): Assessment {
  try {
    return action();
  } catch (error) {
    if (error instanceof SettingError) throw error;
    if (error instanceof InputError) throw new InputError(`${place}: ${error.message}`);
    return failedFit(messageOf(error));
  }
}
