import { stringify } from 'yaml';
import { scenarioIn } from '../scenarios/code-folder.js';
import type { Study } from '../scenarios/load-study.js';
import { InputError } from '../settings/input-error.js';

/** A study as a scenario file that `run` takes from `folder`, under a comment, and without the sections that led to it. */
export function scenarioFile(
  { scenario }: Study,
  folder: string,
  comment: string,
  leftOut: readonly string[],
): string {
  const kept = Object.entries(scenarioIn(folder, scenario)).filter(
    ([key, value]) => !leftOut.includes(key) && JSON.stringify(value) !== '{}',
  );
  const heading = comment
    .split('\n')
    .map((line) => `# ${line}\n`)
    .join('');
  return heading + stringify(Object.fromEntries(kept), { aliasDuplicateObjects: false });
}

/** Whether a setting takes whole numbers only: its range's ends load, but a half between them does not. */
export function takesWholeNumbers(
  loadWith: (value: number) => unknown,
  [low, high]: readonly [number, number],
): boolean {
  loadWith(low);
  loadWith(high);
  if (!Number.isInteger(low) || !Number.isInteger(high)) return false;
  try {
    loadWith(low + 0.5);
    return false;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}
