import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { settingError } from '../settings/input-error.js';
import { callLimit, limitedCall } from './call-limit.js';
import { HAS_PROCESS_GROUPS } from './kill-tree.js';
import { isFile } from './load-module.js';
import { noteMachineFault } from './machine-fault.js';
import type { Job, Outcome } from './supervisor.js';

const SUPERVISOR = fileURLToPath(new URL('./supervisor.js', import.meta.url));
const SCRIPT = /^[^\s=]+\.(r|py|jl|sh|[cm]?js)$/i;
const TAIL_CHARACTERS = 500;
/** A program that is killed every time brings it on itself. */
const MOST_TRIES = 3;
/** The supervisor keeps the program's time limit, and has this long for the rest. */
const SUPERVISOR_SECONDS = 600;

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}

/** Throws a SettingError if the program, or a script that it is given, cannot be found. */
export function checkCommand([program, ...words]: readonly string[], folder: string): void {
  const isBare = basename(program) === program;
  const places = isBare ? (process.env.PATH ?? '').split(delimiter) : [''];
  const names = process.platform === 'win32' ? [program, `${program}.exe`] : [program];
  if (!places.some((place) => names.some((name) => isProgram(resolve(folder, place, name))))) {
    const where = isBare ? `on the PATH (a file beside the scenario is ./${program})` : `in ${folder}`;
    throw settingError(['command'], `no program "${program}" that can be run is ${where}`);
  }
  const missing = words.find((word) => SCRIPT.test(word) && !isFile(resolve(folder, word)));
  if (missing !== undefined)
    throw settingError(['command'], `${missing}: no such file (looked for ${resolve(folder, missing)})`);
}

/** The files that a command names. A program on the PATH is not among them. */
export function filesOfCommand([program, ...words]: readonly string[], folder: string): string[] {
  return [...(basename(program) === program ? [] : [program]), ...words]
    .map((word) => resolve(folder, word))
    .filter(isFile);
}

/** Runs the job to its end and returns the JSON that it printed. Otherwise throws, with the end of its standard error. */
export function runCommand(job: Job): unknown {
  const limited = { ...job, seconds: Math.min(job.seconds, callLimit()) };
  let outcome = supervised(limited);
  for (let tries = 1; outcome.cause === 'kill' && tries < MOST_TRIES; tries++) outcome = supervised(limited);
  const { failure, cause, output, errors } = outcome;
  const printed = failure === undefined ? lastJson(output) : undefined;
  if (printed !== undefined) return printed;
  const reason = failure ?? `printed no valid JSON, but "${tail(output)}"`;
  const message = `the command ${reason}${errors.trim() && `. Its standard error ends: ${tail(errors)}`}`;
  throw cause === 'machine' ? noteMachineFault(message) : new Error(message);
}

function supervised(job: Job): Outcome {
  // In a group of its own, it outlives a worker that is killed, and clears up.
  const options = {
    input: JSON.stringify(job),
    encoding: 'utf8',
    maxBuffer: Infinity,
    detached: HAS_PROCESS_GROUPS,
  } as const;
  const { status, signal, error, stdout, stderr } = limitedCall(
    () => SUPERVISOR,
    SUPERVISOR_SECONDS,
    () => spawnSync(process.execPath, [SUPERVISOR, String(process.pid)], options),
  );
  if (status === 0) return JSON.parse(stdout) as Outcome;
  const failure = `could not be run: ${error?.message ?? signal ?? tail(stderr)}`;
  return { failure, cause: 'machine', output: '', errors: '' };
}

/** Assessment programs chatter, so the report may start at any line that opens with a brace. */
function lastJson(output: string): unknown {
  const starts = [...output.matchAll(/^\{/gm)].map(({ index }) => index);
  for (const start of new Set([starts.at(-1), starts.at(0), 0])) {
    try {
      return JSON.parse(output.slice(start));
    } catch {
      continue;
    }
  }
  return undefined;
}

function tail(text: string): string {
  return text.trim().replace(/\s+/g, ' ').slice(-TAIL_CHARACTERS);
}
