// What a one-node Slurm cannot be made to do, played by scripts.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PRODUCTION, until } from '../harness/support.js';
import { COMMAND } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';

const PROGRAMS = {
  'bin/sbatch': `#!/bin/sh
    touch jobs; id=$((4101 + $(wc -l < jobs))); cat > $id.sh
    [ $id -le "\${LAST_JOB:-9999}" ] || { echo QOSMaxSubmitJobPerUserLimit >&2; exit 1; }
    echo "$id $*" >> jobs
    case "$*" in *--clusters=*) echo "$id;far";; *) echo $id;; esac`,
  'bin/squeue': `#!/bin/sh
    case "$*" in *--clusters=far*) seen=-e;; *) seen=-ve;; esac
    grep $seen --clusters= jobs | sed -E 's/^([0-9]+) .*--job-name=([^ ]+).*/\\1 N\\/A \\2/'`,
  'bin/scancel': '#!/bin/sh',
};

const WAIT = `require('node:fs').writeFileSync('began', '');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;

function project() {
  const cwd = scratchFolder({ 'study.json': JSON.stringify(PRODUCTION), 'wait.cjs': WAIT, ...PROGRAMS });
  for (const name of Object.keys(PROGRAMS)) chmodSync(join(cwd, name), 0o755);
  const run = (variables, ...words) =>
    spawnSync(process.execPath, [COMMAND, 'run', 'study.json', '--out', '50%', ...words], {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, PATH: `${cwd}/bin:${process.env.PATH}`, ...variables },
    });
  return { cwd, run, jobs: () => readFileSync(join(cwd, 'jobs'), 'utf8').trim().split('\n') };
}

it('names the array that stays queued when the last job is refused, and later adds only that job', () => {
  const { run, jobs } = project();
  expect(run({ LAST_JOB: '4101' }, '--slurm')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/QOSMax[^]*Job 4101 stays in the queue.*scancel 4101/),
  });
  expect(run({}, '--slurm').status).toBe(0);
  expect(jobs()).toEqual([
    expect.stringContaining('--array'),
    expect.stringContaining('--dependency=afterany:4101'),
  ]);
});

it.each(['SBATCH_CLUSTERS', 'SLURM_CLUSTERS'])(
  'follows its jobs to the cluster that %s chose',
  (variable) => {
    const { run, jobs } = project();
    run({ [variable]: 'near,far' }, '--slurm');
    expect(run({}, '--slurm').stdout).toContain('3 are queued');
    expect(jobs()).toEqual([
      expect.stringContaining('--clusters=near,far '),
      expect.stringContaining('--clusters=far '),
    ]);
    expect(run({}).stderr).toContain('scancel --clusters=far 4101 4102');
  },
);

it("gives Slurm each task's log, and says in merge.log that the last job was stopped", async () => {
  const { cwd, run, jobs } = project();
  run({}, '--slurm');
  expect(jobs()[0]).toMatch(/--output=.*50%%\/unfinished\/slurm\/seatrial-\S+-%a\.log /);
  const log = join(cwd, '50%/unfinished/slurm/merge.log');
  const waiting = '--require=./wait.cjs';
  const job = spawn('sh', ['4102.sh'], {
    cwd,
    detached: true,
    env: { ...process.env, SLURM_JOB_ID: '4102', NODE_OPTIONS: waiting },
  });
  await until(() => existsSync(join(cwd, 'began')));
  process.kill(-job.pid, 'SIGTERM');
  await once(job, 'exit');
  expect(readFileSync(log, 'utf8')).toMatch(/^Job 4102 started.*\nSlurm stopped job 4102/);
});
