// A process of its own, which runs one outside command: a Job on standard input, an Outcome on standard output.
// A fit blocks its thread, so only another process can watch the clock, and clear up even if seatrial is stopped.
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { messageOf } from '../settings/input-error.js';

export interface Job {
  readonly command: readonly string[];
  readonly workingFolder: string;
  /** The data set folder's content, by file name. */
  readonly files: Readonly<Record<string, string>>;
  readonly seconds: number;
}

export interface Outcome {
  readonly failure?: string;
  readonly output: string;
  /** The end of its standard error. */
  readonly errors: string;
}

const MOST_OUTPUT_MEGABYTES = 16;
const ERROR_CHARACTERS = 4000;
const PARENT_POLL_MILLISECONDS = 200;
const isWindows = process.platform === 'win32';

function killTree(pid: number | undefined): void {
  if (pid === undefined) return;
  try {
    if (isWindows) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // All of them have ended already.
  }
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
    // As the leader of a process group, which can be killed whole.
    detached: !isWindows,
  });
  let [output, errors] = ['', ''];
  let failure: string | undefined;
  const stop = (reason: string): void => {
    failure ??= reason;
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
  child.on('error', (error) => (failure ??= `could not be started: ${error.message}`));
  child.on('exit', (code, signal) => {
    if (code !== 0) failure ??= signal ? `was ended by ${signal}` : `exited with code ${String(code)}`;
    if (!isWindows) killTree(child.pid);
  });
  setTimeout(stop, 1000 * seconds, `was stopped at its time limit of ${seconds} s`).unref();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, stop.bind(null, 'was interrupted'));
  setInterval(() => {
    if (process.ppid !== parent) stop('was interrupted');
  }, PARENT_POLL_MILLISECONDS).unref();
  return new Promise((resolve) => {
    child.on('close', () => {
      resolve({ failure, output: failure === undefined ? output : '', errors });
    });
  });
}

const parent = process.ppid;
const job = (await json(process.stdin)) as Job;
let scratch: string | undefined;
let outcome: Outcome;
try {
  scratch = mkdtempSync(join(tmpdir(), 'seatrial-command-'));
  outcome = await run(job, scratch);
} catch (error) {
  outcome = { failure: `could not be started: ${messageOf(error)}`, output: '', errors: '' };
} finally {
  if (scratch !== undefined) rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
}
process.stdout.write(JSON.stringify(outcome));
