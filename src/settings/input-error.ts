import { fewLines, shortened } from './short-text.js';

/** Something the user gave is wrong. The message names the place and what was expected. */
export class InputError extends Error {
  override name = 'InputError';
}

export type SettingPath = readonly (string | number)[];

export interface SettingProblem {
  readonly path: SettingPath;
  readonly reason: string;
}

/** Bad settings, with their paths kept apart so that an outer layer can add a prefix, file and line. */
export class SettingError extends InputError {
  constructor(readonly problems: readonly SettingProblem[]) {
    super(fewLines(problems.map(describeProblem)));
  }
}

export function describeProblem({ path, reason }: SettingProblem): string {
  return path.length === 0 ? reason : `${path.map((key) => shortened(String(key))).join('.')}: ${reason}`;
}

export function settingError(path: SettingPath, reason: string): SettingError {
  return new SettingError([{ path, reason }]);
}

/** Runs the action, passing each problem of a SettingError through `rewrite`. */
export function rewritingProblems<Result>(
  rewrite: (problem: SettingProblem) => SettingProblem,
  action: () => Result,
): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof SettingError ? new SettingError(error.problems.map(rewrite)) : error;
  }
}

/** Runs the action, placing any bad setting that it reports under `prefix`. */
export function under<Result>(prefix: SettingPath, action: () => Result): Result {
  return rewritingProblems(({ path, reason }) => ({ path: [...prefix, ...path], reason }), action);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
