// Users' code can neither print among the results, nor end the program, nor move it to another folder.
import { existsSync, writeSync } from 'node:fs';
import { guardedRandom } from './chance-guard.js';

const STANDARD_ERROR = 2;

/** Where users' code last moved to from where, so that it finds itself there again. */
let move: { readonly from: string; readonly to: string } | undefined;
let depth = 0;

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

/** Returns the way out. */
function enter(): () => void {
  const substitutes: [owner: object, key: string, value: unknown][] = [
    [process.stdout, 'write', writeAside],
    [process.stderr, 'write', writeAside],
    [process, 'exit', refuseExit],
    [Math, 'random', guardedRandom],
  ];
  const originals = substitutes.map(([owner, key]): unknown => Reflect.get(owner, key));
  const [home, outer] = [process.cwd(), depth];
  if (outer === 0 && move?.from === home && existsSync(move.to)) process.chdir(move.to);
  for (const [owner, key, value] of substitutes) Reflect.set(owner, key, value);
  depth++;
  return () => {
    depth = outer;
    substitutes.forEach(([owner, key], position) => Reflect.set(owner, key, originals[position]));
    if (outer > 0) return;
    const left = currentFolder();
    move = left === undefined || left === home ? undefined : { from: home, to: left };
    if (left !== home) process.chdir(home);
  };
}

/** Undefined if it has been removed. */
function currentFolder(): string | undefined {
  try {
    return process.cwd();
  } catch {
    return undefined;
  }
}

export function contained<Result>(action: () => Result): Result {
  const leave = enter();
  try {
    return action();
  } finally {
    leave();
  }
}

export async function containedUntilSettled<Result>(action: () => Promise<Result>): Promise<Result> {
  const leave = enter();
  try {
    return await action();
  } finally {
    leave();
  }
}
