// A process of its own, which runs one outside command: a Job on standard input, an Outcome on standard output.
// A fit blocks its thread, so only another process can watch the clock, and clear up even if seatrial is stopped.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { messageOf } from '../settings/input-error.js';
import { HAS_PROCESS_GROUPS, killTree } from './kill-tree.js';
import { tellsOfShortage } from './machine-fault.js';

export interface Job {
  readonly command: readonly string[];
  readonly workingFolder: string;
  /** The data set folder's content, by file name. */
  readonly files: Readonly<Record<string, string>>;
  readonly seconds: number;
}

export interface Outcome {
  readonly failure?: string;
  /** If not the program: the machine, or a kill that may have come from outside. */
  readonly cause?: 'machine' | 'kill';
  readonly output: string;
  /** The end of its standard error. */
  readonly errors: string;
}

const MOST_OUTPUT_MEGABYTES = 16;
const ERROR_CHARACTERS = 4000;
const FULL_BYTES = 2 ** 16;
const PARENT_POLL_MILLISECONDS = 200;
/** Signals that no program gets for a fault of its own, unless it has taken all the memory. */
const OUTSIDE_SIGNALS = ['SIGKILL', 'SIGTERM', 'SIGHUP', 'SIGINT'] as const;

/** A shell passes on its child's signal as an exit code. */
function isKill(code: number | null, signal: string | null): boolean {
  return OUTSIDE_SIGNALS.some((name) => signal === name || code === 128 + constants.signals[name]);
}

/** A program may fail for a full disk without saying so. */
function isFull(folder: string): boolean {
  const { blocks, bavail, bsize, files, ffree } = statfsSync(folder);
  return (blocks > 0 && bavail * bsize < FULL_BYTES) || (files > 0 && ffree === 0);
}

function run(
  { command: [program, ...words], workingFolder, files, seconds }: Job,
  scratch: string,
): Promise<Outcome> {
  const data = join(scratch, 'data');
  mkdirSync(data);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(data, name), content);
  const child = spawn(program, [...words, data], {
    cwd: workingFolder,
    // What a killed program leaves in its temporary folder goes with ours.
    env: { ...process.env, TMPDIR: scratch },
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: HAS_PROCESS_GROUPS,
  });
  let [output, errors] = ['', ''];
  let failure: string | undefined;
  let cause: Outcome['cause'];
  const fail = (reason: string, from?: Outcome['cause']): void => {
    if (failure === undefined) [failure, cause] = [reason, from];
  };
  const stop = (reason: string, from?: Outcome['cause']): void => {
    fail(reason, from);
    killTree(child.pid);
    child.stdout.destroy();
    child.stderr.destroy();
  };
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    output += text;
    if (output.length > MOST_OUTPUT_MEGABYTES * 1e6) stop(`printed more than ${MOST_OUTPUT_MEGABYTES} MB`);
  });
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    // The folder's name differs from run to run, and results must not.
    errors = (errors + text).replaceAll(scratch, 'TEMP').slice(-ERROR_CHARACTERS);
  });
  child.on('error', (error) => {
    fail(`could not be started: ${error.message}`, 'machine');
  });
  child.on('exit', (code, signal) => {
    if (code !== 0)
      fail(
        signal ? `was ended by ${signal}` : `exited with code ${String(code)}`,
        isKill(code, signal) ? 'kill' : undefined,
      );
    if (HAS_PROCESS_GROUPS) killTree(child.pid);
  });
  setTimeout(stop, 1000 * seconds, `was stopped at its time limit of ${seconds} s`).unref();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, stop.bind(null, 'was interrupted', 'kill'));
  setInterval(() => {
    if (process.ppid !== parent) stop('was interrupted', 'machine');
  }, PARENT_POLL_MILLISECONDS).unref();
  return new Promise((resolve) => {
    child.on('close', () => {
      if (failure !== undefined && tellsOfShortage(errors)) cause = 'machine';
      resolve({ failure, cause, output: failure === undefined ? output : '', errors });
    });
  });
}

const parent = Number(process.argv[2]);
const job = (await json(process.stdin)) as Job;
let scratch: string | undefined;
let outcome: Outcome;
try {
  scratch = mkdtempSync(join(tmpdir(), 'seatrial-command-'));
  outcome = await run(job, scratch);
  if (existsSync(scratch) && isFull(scratch))
    outcome = { ...outcome, cause: 'machine', errors: `${outcome.errors} (${tmpdir()} is full)` };
} catch (error) {
  outcome = {
    failure: `could not be started: ${messageOf(error)}`,
    cause: 'machine',
    output: '',
    errors: '',
  };
} finally {
  if (scratch !== undefined) rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
}
process.stdout.write(JSON.stringify(outcome));
