import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { COMMAND, contentsOf, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';

const inShell = (folder, script) =>
  spawnSync('bash', ['-c', script, process.execPath, COMMAND], { cwd: folder, encoding: 'utf8' });

describe.runIf(existsSync('/dev/full'))('a full disk', () => {
  it.each(['list', '--version', 'reference-points swordfish-high'])(
    'under the output of %s is one error',
    (words) => {
      expect(inShell(scratchFolder(), `"$0" "$1" ${words} > /dev/full`)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^error: standard output could not be written: ENOSPC.*\n$/),
      });
    },
  );

  it('under both streams does not stop a run from finishing its folder', () => {
    const folder = scratchFolder();
    const run = 'run swordfish-bias --replicates 2 --workers 1 --no-report --out out';
    expect(inShell(folder, `"$0" "$1" ${run} > /dev/full 2>&1`).status).toBe(2);
    expect(existsSync(`${folder}/out/manifest.json`)).toBe(true);
  });
});

describe.runIf(process.platform === 'linux')('a cap on virtual memory', () => {
  // Growth, dispersion, the normal quantile and the beta function all run in WebAssembly where they can.
  const STUDY = `replicates: 2
operatingModel:
  preset: bigeye
  recruitment: { steepness: { beta: { a: 8, b: 2, min: 0.3 } }, sd: { normal: { mean: 0.4, sd: 0.1, min: 0 } } }
observation: { indices: { longline: { cv: 0.2 } } }
estimators: { schaefer: { type: pella-tomlinson } }`;

  it('changes no byte of the results', () => {
    const folder = scratchFolder({ 'study.yaml': STUDY });
    const run = 'run study.yaml --workers 1 --no-report --out';
    expect(inShell(folder, `ulimit -v 8000000; "$0" "$1" ${run} capped`)).toMatchObject({ status: 0 });
    expect(seatrial(folder, ...run.split(' '), 'free').status).toBe(0);
    expect(contentsOf(`${folder}/capped`)).toEqual(contentsOf(`${folder}/free`));
  });
});
