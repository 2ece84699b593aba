// Reads and fits the data of a conditioned operating model.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type ConvergedFit, convergedFit, type FitInput } from '../conditioning/converged-fit.js';
import type { ConditionedSettings } from '../conditioning/settings.js';
import { overDefaults } from '../data/format-defaults.js';
import { openDataSet } from '../data/read-data-set.js';
import { readingSettingsOf, withoutReadingSettings } from '../data/reading-settings.js';
import { catchem } from '../estimators/catchem/index.js';
import { InputError, SettingError, settingError, under } from '../settings/input-error.js';
import { override, withoutNulls } from '../settings/override.js';
import { parseSettings } from '../settings/parse-settings.js';
import type { Tree } from '../settings/tree.js';
import { readSettingsFile } from './settings-file.js';

type Source = Pick<ConditionedSettings, 'data' | 'settings'>;

export interface ConditioningFit {
  readonly fit: ConvergedFit;
  /** Of the tables as read, so that it does not depend on their format or place. */
  readonly sha256: string;
}

/** Settings that are drawn give each replicate a fit of its own, so only the latest are kept. */
const MOST_KEPT = 32;
const bySource = new Map<string, ConditioningFit>();
const byContent = new Map<string, ConvergedFit>();

/** A thread reads the files once. A new job starts with this, so that it sees any edits. */
export function forgetConditioningFiles(): void {
  bySource.clear();
}

export function conditioningFit({ data, settings }: Source, folder: string): ConditioningFit {
  return remembered(bySource, [folder, data, settings], () =>
    blaming('data', () => {
      const input = readInput({ data, settings }, folder);
      const sha256 = createHash('sha256').update(JSON.stringify(input.data)).digest('hex');
      const fit = remembered(byContent, [sha256, input.settings, input.notices], () => convergedFit(input));
      return { fit, sha256 };
    }),
  );
}

function remembered<Value>(memory: Map<string, Value>, identity: unknown, make: () => Value): Value {
  const key = JSON.stringify(identity);
  const value = memory.get(key) ?? make();
  memory.set(key, value);
  if (memory.size > MOST_KEPT) memory.delete([...memory.keys()][0]);
  return value;
}

/** Puts a complaint about a file under the setting that names it. */
function blaming<Result>(setting: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError && !(error instanceof SettingError))
      throw settingError([setting], error.message);
    throw error;
  }
}

function writtenSettings({ data, settings = {} }: Source, folder: string): Tree {
  if (typeof settings === 'string') return readSettingsFile(resolve(folder, settings), settings).tree;
  const usual = join(data, `${catchem.type}.yaml`);
  const file = resolve(folder, usual);
  return override(existsSync(file) ? readSettingsFile(file, usual).tree : {}, settings) as Tree;
}

function readInput(source: Source, folder: string): FitInput {
  const written = blaming('settings', () => writtenSettings(source, folder));
  const path = resolve(folder, source.data);
  const opened = under(['settings'], () => openDataSet(path, readingSettingsOf(withoutNulls(written))));
  const layered = overDefaults(opened.defaults, catchem.type, written);
  const { type = catchem.type, ...own } = withoutReadingSettings(withoutNulls(layered.tree));
  if (type !== catchem.type) throw settingError(['settings', 'type'], `expected ${catchem.type}`);
  const settings = under(['settings'], () => parseSettings(catchem.settings, own));
  const needs = catchem.needs(settings);
  const { data, notices } = opened.read(needs);
  const missing = needs.find((table) => !data[table]?.length);
  if (missing) throw settingError(['data'], `conditioning needs values in the ${missing} table`);
  // Notices go into the results, which must not depend on where the files lie.
  const portable = [...notices, ...layered.notices].map((notice) => notice.replaceAll(path, source.data));
  return { data, settings, notices: portable };
}
