// Run as: REQUIRE_SLURM=1 tools/with-slurm npx vitest run test/slurm
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { simulate } from '../../dist/index.js';
import { MANAGED, PRODUCTION, until } from '../harness/support.js';
import { contentsOf, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';

const OUT = `it's a "folder" $(false) %j \\`;

/** A study in a folder, and the Slurm jobs that were submitted from there. */
function project(scenario, files = {}) {
  const cwd = scratchFolder({ 'study.json': JSON.stringify({ ...scenario, name: 'a, b; `c`' }), ...files });
  const queue = () =>
    execFileSync('squeue', ['--noheader', '--array', '--format=%Z|%i|%T|%P|%l|%m'], { encoding: 'utf8' })
      .split('\n')
      .map((line) => line.split('|'))
      .filter(([folder]) => folder === cwd)
      .map(([, id, state, ...resources]) => ({ id, state, resources }));
  onTestFinished(() => queue().forEach(({ id }) => execFileSync('scancel', [id])));
  const run = (...words) => seatrial(cwd, 'run', 'study.json', '--out', OUT, ...words);
  const drained = async () => until(() => queue().length === 0);
  const expectPlain = () => {
    seatrial(cwd, 'run', 'study.json', '--out', 'plain');
    expect(contentsOf(join(cwd, OUT))).toEqual(contentsOf(join(cwd, 'plain')));
  };
  return { cwd, queue, run, drained, expectPlain };
}

describe.runIf(process.env.REQUIRE_SLURM)('on Slurm', { timeout: 300_000 }, () => {
  it('tops up a management study to the bytes of a plain run', async () => {
    const { run, drained, expectPlain } = project(MANAGED);
    run('--replicates', '4');
    expect(run('--slurm', '--tasks', '2').stdout).toContain('16 replicates in 2 tasks');
    await drained();
    expectPlain();
    expect(run('--slurm').stdout).toContain('Nothing to submit');
  });

  it('runs the truth alone under a plugged-in scheme, to the bytes of a plain run', async () => {
    const scenario = {
      replicates: 4,
      operatingModel: { preset: 'dorado', history: { years: 3 }, recruitment: { sd: 0.3 } },
      vary: { 'operatingModel.scheme': [{ splitting: 'lie' }, { module: './koren.js' }] },
    };
    const koren = readFileSync(join(import.meta.dirname, '../../examples/koren-scheme.js'), 'utf8');
    const { run, drained, expectPlain } = project(scenario, { 'koren.js': koren });
    expect(run('--slurm', '--tasks', '2').stdout).toContain('8 replicates in 2 tasks');
    await drained();
    expectPlain();
  });

  it('doubles nothing that is queued, and submits again only what a cancelled task left', async () => {
    // Replicate 2 waits for as long as the gate is there.
    const { value } = simulate(PRODUCTION, { replicate: 2 }).data.index[0];
    const module = `import { existsSync } from 'node:fs';
      export default (data) => {
        while (data.index[0].value === ${value} && existsSync('gate'))
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
        return { status: 'converged', quantities: { msy: { estimate: data.index[1].value } } };
      };`;
    const scenario = { ...PRODUCTION, replicates: 6, estimators: { own: { module: './own.js' } } };
    const { cwd, queue, run, drained, expectPlain } = project(scenario, { 'own.js': module });
    writeFileSync(join(cwd, 'gate'), '');
    const words = ['--slurm', '--tasks', '2', '--partition', 'main', '--time', '7', '--memory', '1M'];
    const [, array] = /Submitted job (\d+): 6 replicates in 2 tasks/.exec(run(...words).stdout);
    expect(queue().map(({ resources }) => resources)).toContainEqual(['main', '7:00', '1M']);
    expect(run(...words).stdout).not.toContain('Submitted');
    expect(run().stderr).toContain('is in use by Slurm jobs');
    expect(run(...words, '--seed', '2', '--force').stderr).toContain('is in use by Slurm jobs');

    const hasStoredFirst = () =>
      Object.entries(contentsOf(cwd)).some(
        ([name, text]) => name.endsWith('journal') && text.includes('"first":1,'),
      );
    await until(hasStoredFirst);
    execFileSync('scancel', [`${array}_1`]);
    await drained();
    expect(readFileSync(join(cwd, OUT, 'unfinished/slurm/merge.log'), 'utf8')).toContain(
      '2 replicates are missing, from replicate 2 of cell 1',
    );
    rmSync(join(cwd, 'gate'));
    expect(run(...words).stdout).toContain('2 replicates in 2 tasks');
    await drained();
    expectPlain();
  });

  it("passes on sbatch's refusal, and can be submitted after it", async () => {
    const { run, drained, expectPlain } = project(PRODUCTION);
    expect(run('--slurm', '--partition', 'absent')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('partition'),
    });
    expect(run('--slurm', '--tasks', '1').status).toBe(0);
    await drained();
    expectPlain();
  });
});
