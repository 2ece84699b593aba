import { writeSync } from 'node:fs';
import type { z } from 'zod';
import { describeProblem, messageOf, SettingError } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';

const STANDARD_ERROR = 2;
const MOST_PROBLEMS = 3;

function replacing<Result>(owner: object, key: string, substitute: unknown, action: () => Result): Result {
  const original: unknown = Reflect.get(owner, key);
  Reflect.set(owner, key, substitute);
  try {
    return action();
  } finally {
    Reflect.set(owner, key, original);
  }
}

/** Straight to the descriptor, since a busy worker's own stream holds its text back and then loses it. */
function writeAside(text: string | Uint8Array): boolean {
  let rest = Buffer.from(text);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(writeSync(STANDARD_ERROR, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') break;
    }
  }
  return true;
}

function refuseExit(): never {
  throw new Error('it called process.exit; throw an error instead');
}

function refuseChance(): never {
  throw new Error('it called Math.random, which no seed can repeat');
}

/** Runs users' code so that it can neither print among the results nor end the program. */
export function contained<Result>(action: () => Result): Result {
  return replacing(process.stdout, 'write', writeAside, () =>
    replacing(process.stderr, 'write', writeAside, () => replacing(process, 'exit', refuseExit, action)),
  );
}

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

/** Calls one of a module's functions, and checks what it returns. `name` is what errors call it. */
export function userCall<Value>(name: string, returns: z.ZodType<Value>, call: () => unknown): Value {
  let value: unknown;
  try {
    value = contained(() => replacing(Math, 'random', refuseChance, call));
  } catch (error) {
    throw new Error(`${name} failed: ${messageOf(error)}`, { cause: error });
  }
  if (value instanceof Promise) {
    value.catch(() => undefined);
    throw new Error(`${name} returned a promise; it must not be async`);
  }
  return expecting(returns, value, `${name} returned a bad value`);
}
