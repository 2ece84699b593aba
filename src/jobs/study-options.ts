import { poolSettings } from '../harness/workers/pool-settings.js';
import { limitingCalls } from '../plugins/call-limit.js';
import { withAwaitedModules } from '../plugins/load-module.js';
import { loadStudy, type Study, type StudySource } from '../scenarios/load-study.js';
import { inOrder, type Overrides } from '../scenarios/overrides.js';
import { InputError, messageOf } from '../settings/input-error.js';

export interface StudyOptions {
  /** In place of the scenario's seed. */
  readonly seed?: number;
  /** Settings by dotted path, such as `{ 'operatingModel.recruitment.sd': 0.6 }`. A varied setting becomes fixed. */
  readonly set?: Overrides;
}

export interface TimeLimit {
  /** Seconds after which a call of your own code, or a replicate without any, counts as failed. Default: 21600. */
  readonly timeout?: number;
}

/** For an action that reads a study, and so loads and checks its modules. */
export async function loadingCode<Result>({ timeout }: TimeLimit, action: () => Result): Promise<Result> {
  poolSettings({ workers: 1, timeout });
  return withAwaitedModules(() => limitingCalls(timeout, action), timeout);
}

export function openStudy(
  source: StudySource,
  { seed, set, replicates }: StudyOptions & { replicates?: number },
): Study {
  const direct = Object.entries({ seed, replicates }).filter(([, value]) => value !== undefined);
  return loadStudy(source, inOrder(set, direct));
}

/** The cell of that number, or all of them. */
export function chosenCells({ cells }: Study, scenario: number | undefined): Study['cells'] {
  if (scenario === undefined) return cells;
  const chosen = cells.filter(({ number }) => number === scenario);
  if (chosen.length === 0)
    throw new InputError(`scenario: expected a cell from 1 to ${cells.length}, got ${scenario}`);
  return chosen;
}

export function checkReplicate(replicate: number, most = Number.MAX_SAFE_INTEGER): void {
  if (Number.isInteger(replicate) && replicate >= 1 && replicate <= most) return;
  const range = most === Number.MAX_SAFE_INTEGER ? 'of at least 1' : `from 1 to ${most}`;
  throw new InputError(`replicate: expected a whole number ${range}, got ${replicate}`);
}

export function placeOfCell(source: StudySource, { name, cells }: Study, scenario: number): string {
  return `${typeof source === 'string' ? source : name}${cells.length > 1 ? `, cell ${scenario}` : ''}`;
}

/** A run records a failed simulation and goes on. A job with only that simulation to show refuses its input. */
export function simulating<Result>(place: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new InputError(`${place}: the simulation failed: ${messageOf(error)}`, { cause: error });
  }
}
