// The time limit on calls of users' code. A pool's process enforces it from outside the call, and others from within.
import { Script } from 'node:vm';

/** Seconds beyond the limit for what a user cannot shorten, such as compiling a module. */
export const START_UP_SECONDS = 10;

export interface CallWatch {
  readonly seconds: number;
  /** Throws in place of a call that overruns by more than `grace` seconds. `identity` tells it from other functions. */
  call<Result>(identity: () => string, grace: number, action: () => Result): Result;
}

let watch: CallWatch | undefined;
let isInCall = false;

export function overran(seconds: number): string {
  return `it took more than the limit of ${seconds} s`;
}

/** For the rest of this process. */
export function watchCalls(given: CallWatch): void {
  watch = given;
}

export function callLimit(): number {
  return watch?.seconds ?? Infinity;
}

/** A call within another has the time of the outer one. */
export function limitedCall<Result>(identity: () => string, grace: number, action: () => Result): Result {
  if (!watch || isInCall) return action();
  isInCall = true;
  try {
    return watch.call(identity, grace, action);
  } finally {
    isInCall = false;
  }
}

/** Limits the calls that the action makes on this thread. It cannot end one that is waiting for the system. */
export function limitingCalls<Result>(seconds: number | undefined, action: () => Result): Result {
  if (seconds === undefined || watch) return action();
  watch = { seconds, call: (_, grace, call) => interruptible(seconds, grace, call) };
  try {
    return action();
  } finally {
    watch = undefined;
  }
}

function interruptible<Result>(seconds: number, grace: number, call: () => Result): Result {
  const key = 'seatrial.call';
  Reflect.set(globalThis, Symbol.for(key), call);
  try {
    const script = new Script(`globalThis[Symbol.for('${key}')]()`);
    return script.runInThisContext({
      timeout: Math.ceil(1000 * (seconds + grace)),
      displayErrors: false,
    }) as Result;
  } catch (error) {
    const isLate = (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    throw isLate ? new Error(overran(seconds)) : error;
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(key));
  }
}
