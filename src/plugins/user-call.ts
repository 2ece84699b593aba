import type { z } from 'zod';
import { describeProblem, messageOf, SettingError } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { limitedCall } from './call-limit.js';
import { refusingChance } from './chance-guard.js';
import { contained } from './containment.js';
import { isMachineFault, noteMachineFault } from './machine-fault.js';

const MOST_PROBLEMS = 3;

/** Throws a plain Error for a value of the wrong form, since that is a failure and not a bad setting. */
export function expecting<Value>(schema: z.ZodType<Value>, value: unknown, what: string): Value {
  try {
    return parseSettings(schema, value);
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    const problems = error.problems.slice(0, MOST_PROBLEMS).map(describeProblem);
    throw new Error(`${what}: ${problems.join('; ')}`, { cause: error });
  }
}

/** Runs users' code contained, without unseeded chance, and within the time limit. */
export function guardedCall<Result>(identity: () => string, call: () => Result): Result {
  return contained(() => refusingChance(() => limitedCall(identity, 0, call)));
}

/**
 * Calls one of a module's functions, and checks what it returns. `name` is what errors call it, and `settings` tell
 * one use of the module from another.
 */
export function userCall<Value>(
  name: string,
  returns: z.ZodType<Value>,
  call: () => unknown,
  settings?: object,
): Value {
  const identity = (): string => (settings ? name + JSON.stringify(settings) : name);
  let value: unknown;
  try {
    value = guardedCall(identity, call);
  } catch (error) {
    const reason = `${name} failed: ${messageOf(error)}`;
    throw isMachineFault(error) ? noteMachineFault(reason, error) : new Error(reason, { cause: error });
  }
  if (value instanceof Promise) {
    value.catch(() => undefined);
    throw new Error(`${name} returned a promise; it must not be async`);
  }
  return expecting(returns, value, `${name} returned a bad value`);
}
