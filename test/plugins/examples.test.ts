import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fit, simulate } from '../../dist/index.js';
import { contentsOf, rowsOf, seatrial } from '../support/cli.js';
import { expectRelative, scratchFolder } from '../support/helpers.js';
import { EXAMPLES, REPORT, STOCK } from './support.js';

const withoutR = spawnSync('Rscript', ['--version']).status !== 0 && !process.env.REQUIRE_R;

function expectSameBytes(folder, first, second, ...words) {
  for (const [study, workers] of [
    [first, '1'],
    [second, '2'],
  ]) {
    const run = seatrial(
      folder,
      'run',
      study,
      '--no-report',
      '--workers',
      workers,
      '--out',
      workers,
      ...words,
    );
    expect(run.status, run.stderr).toBe(0);
  }
  expect(contentsOf(join(folder, '2'))).toEqual(contentsOf(join(folder, '1')));
  const decisions = rowsOf(join(folder, '1'), 'decisions.csv');
  expect(new Set(decisions.map(({ status }) => status.replace('ok', 'converged')))).toEqual(
    new Set(['converged']),
  );
}

it.runIf(process.env.REQUIRE_SLOW)(
  'runs the modules alike from a scenario and its manifest, finds them after a move, and notices an edit',
  () => {
    const root = scratchFolder();
    const [before, after] = [join(root, 'before'), join(root, 'after')];
    cpSync(EXAMPLES, join(before, 'code'), { recursive: true });
    expectSameBytes(before, 'code/own-modules.yaml', '1/manifest.json', '--replicates', '3');
    expect(readFileSync(join(before, '1/manifest.json'), 'utf8')).not.toContain(root);
    renameSync(before, after);
    appendFileSync(join(after, 'code/index-ratio.cjs'), '// edited\n');
    const replayed = seatrial(root, 'replay', 'after/1', '--replicate', '2');
    expect(replayed.status).toBe(0);
    expect(replayed.stderr).toMatch(/The folder was run with .*rule.sha256 = /);
    expect(replayed.stderr).not.toMatch(/differs/);
  },
);

it.skipIf(withoutR)('runs the R assessment alike on one worker and two', () => {
  const study = join(EXAMPLES, 'r-assessment.yaml');
  expectSameBytes(scratchFolder(), study, study, '--replicates', '2', '--set', 'management.years=5');
});

it.skipIf(withoutR)('fits simulated files in R as the module does, and near the truth', () => {
  const out = scratchFolder();
  const set = {
    'operatingModel.processSd': 0,
    'observation.indices.survey.cv': 0.01,
    'estimators.scan.module': 'schaefer-scan.mjs',
  };
  const { estimators } = simulate(join(EXAMPLES, 'r-assessment.yaml'), { replicate: 1, out, set });
  const [inModule, inR] = estimators.map(({ type, file }) => fit(type, out, { settings: join(out, file) }));
  expectRelative(inR.quantities.K.estimate, inModule.quantities.K.estimate, 1e-6);
  expectRelative(inR.quantities.msy.estimate, 10_000, 0.1);
});

it("keeps a module's printing off standard output, in the main thread and in workers", () => {
  const folder = scratchFolder({
    'mine.cjs': `console.log('loading'); module.exports = () => { console.log('fitting'); return ${REPORT}; };`,
    'study.json': JSON.stringify({ ...STOCK, estimators: { mine: { module: 'mine.cjs' } } }),
    'data.csv': 'year,catch,cpue\n2001,5,2\n2002,6,1\n',
  });
  const fitted = seatrial(folder, 'fit', './mine.cjs', 'data.csv', '--json');
  expect(JSON.parse(fitted.stdout)).toMatchObject({ estimator: './mine.cjs', status: 'converged' });
  const run = seatrial(folder, 'run', 'study.json', '--replicates', '3', '--no-report');
  expect(run.stdout).not.toMatch(/loading|fitting/);
  expect(run.stderr.match(/fitting/g)).toHaveLength(3);
});
