import { expect, it } from 'vitest';
import { contentsOf, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { MANAGED, PRODUCTION, run, stopAfter } from './support.js';

const STUDY = { ...PRODUCTION, vary: { 'observation.indices.cpue.cv': [0.02, 0.05] } };
const TARGET = { estimator: 'schaefer', quantity: 'b_bmsy', statistic: 'relative_bias', mcse: 0.004 };
const precision = { block: 10, cap: 200, targets: [TARGET] };
const worst = ({ bias }) => {
  const rows = bias.filter((row) => row.quantity === 'b_bmsy' && row.statistic === 'relative_bias');
  return Math.max(...rows.filter(({ year }) => year === rows.at(-1).year).map(({ mcse }) => mcse));
};

it('stops at the first block that meets the target, however it gets there', async () => {
  const first = await run({ ...STUDY, precision });
  const { replicates } = first.manifest;
  expect(replicates).toBeGreaterThan(20);
  expect(first.precision).toMatchObject({ met: true, targets: [{ scenario: 2, mcse: worst(first) }] });
  expect(worst(first)).toBeLessThanOrEqual(TARGET.mcse);

  const shorter = await run({ ...STUDY, precision }, { replicates: replicates - 10 });
  expect(worst(shorter)).toBeGreaterThan(TARGET.mcse);
  expect((await run(STUDY, { precision, out: shorter.folder })).computed).toBe(20);
  const out = scratchFolder();
  await stopAfter(25, STUDY, { precision, out });
  await run(STUDY, { precision, out, workers: 2 });
  expect((await run(STUDY, { precision, out })).computed).toBe(0);
  const expected = contentsOf((await run(STUDY, { replicates })).folder);
  for (const folder of [first.folder, shorter.folder, out]) expect(contentsOf(folder)).toEqual(expected);
});

it("says so when a procedure's statistic hits the cap", async () => {
  const cwd = scratchFolder({ 'study.json': JSON.stringify(MANAGED) });
  const flag = JSON.stringify({
    block: 10,
    cap: 12,
    targets: [{ procedure: '-model\nbased', statistic: 'mean_catch', mcse: 1e-6 }],
  });
  const { stdout } = seatrial(cwd, 'run', 'study.json', '--precision', flag, '--out', 'out', '--no-report');
  expect(stdout).toContain('Precision NOT met at the cap of 12 replicates');
  expect(contentsOf(`${cwd}/out`)).toEqual(contentsOf((await run(MANAGED)).folder));
});

it('refuses a target that no row would hold', async () => {
  const targets = [{ ...TARGET, statistic: 'relative_bais' }];
  await expect(run(STUDY, { precision: { targets } })).rejects.toThrow('precision.targets.0.statistic');
  await expect(run({ ...STUDY, precision, keep: { quantities: ['msy'] } })).rejects.toThrow('`keep` names');
  await expect(run(STUDY, { precision, replicates: 5 })).rejects.toThrow('not both');
});
