import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const PEER = fileURLToPath(new URL('peer/fit.R', import.meta.url));

export const scratch = mkdtempSync(join(tmpdir(), 'seatrial-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function execute(program, args) {
  const done = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 30 });
  if (done.status !== 0) throw new Error(`${program} failed: ${done.error?.message ?? done.stderr}`);
  return done.stdout;
}

/** Wall seconds of a whole `seatrial run`, from starting Node to its exit. */
export function timeRun(study, ...flags) {
  return timeRunUnder([], study, ...flags);
}

/** The same, with Node started by another command, such as taskset. */
export function timeRunUnder(launcher, study, ...flags) {
  const [program, ...args] = [...launcher, process.execPath, COMMAND];
  const out = join(scratch, 'run');
  rmSync(out, { recursive: true, force: true });
  const began = performance.now();
  execute(program, [...args, 'run', study, '--out', out, ...flags.map(String)]);
  return (performance.now() - began) / 1000;
}

export function hasPeer() {
  const found = spawnSync('Rscript', ['-e', 'library(TMB); library(yaml); library(jsonlite)']).status === 0;
  if (!found) console.log('  skipped: needs R with TMB, RcppEigen, yaml and jsonlite');
  return found;
}

/** TMB's fits, each with the seconds that it spent fitting and on standard errors. */
export function peerFits(estimator, settingsFile, folders) {
  const lines = execute('Rscript', [PEER, estimator, settingsFile, ...folders])
    .trim()
    .split('\n');
  return lines.map((line) => JSON.parse(line));
}

export function reportRatio(label, ratio, { atLeast = 0, atMost = Infinity }) {
  const target = atLeast > 0 ? `at least ${atLeast}` : `at most ${atMost}`;
  const verdict = ratio >= atLeast && ratio <= atMost ? 'met' : 'MISSED';
  console.log(`  ${label}: ${ratio.toFixed(2)} (target ${target}: ${verdict})`);
}
