// A failure that says nothing of the data or of the user's code must not become a result. The loop turns whatever is
// thrown into a failed fit or a fallback, so such a fault is also noted here, for the worker to find.
import { InputError, messageOf } from '../settings/input-error.js';

/** No room on a disk, and no file handle, process or memory to be had: by code, and as programs word it. */
const SHORTAGE =
  /\b(ENOSPC|EDQUOT|EMFILE|ENFILE|ENOMEM)\b|\bspawn.* EAGAIN\b|no space left on device|dis[ck] quota exceeded|too many open files|fork: (retry: )?resource temporarily unavailable/i;

let noted: string | undefined;

export function tellsOfShortage(text: string): boolean {
  return SHORTAGE.test(text);
}

export function isMachineFault(error: unknown): boolean {
  return (
    tellsOfShortage(messageOf(error)) || (error as NodeJS.ErrnoException | undefined)?.syscall === 'mkdtemp'
  );
}

/** Returns the error to throw. */
export function noteMachineFault(reason: string, cause?: unknown): Error {
  noted ??= reason;
  return new Error(reason, { cause });
}

/** Throws if a fault has been noted since the last check. */
export function checkMachine(): void {
  const reason = noted;
  noted = undefined;
  if (reason === undefined) return;
  throw new InputError(
    `${reason}\nThat is a fault of the machine, so it is not counted as a failure. Mend it, and give the same command again.`,
  );
}
