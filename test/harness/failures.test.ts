import { group, range } from 'd3-array';
import { expect, it, onTestFinished, vi } from 'vitest';
import { InputError, simulate } from '../../dist/index.js';
import { pellaTomlinson } from '../../src/estimators/pella-tomlinson/index.js';
import { replicateRunner } from '../../src/harness/replicate.js';
import { loadStudy } from '../../src/scenarios/load-study.js';
import { rowsOf } from '../support/cli.js';
import { PRODUCTION, run } from './support.js';

/** Checks that every table counts the failures of fits.csv, and returns the fits that threw. */
function countedErrors(folder, estimator, replicates) {
  const own = (file) => rowsOf(folder, file).filter((row) => row.estimator === estimator);
  const fits = own('fits.csv');
  const errors = fits.filter(({ status }) => status === 'error');
  const failed = fits.filter(({ status }) => status !== 'converged').length;
  expect(fits.map(({ replicate }) => Number(replicate))).toEqual(range(1, replicates + 1));
  expect(errors.length).toBeGreaterThan(0);
  expect(failed).toBeLessThan(replicates);
  expect(new Set(own('bias.csv').map((row) => Number(row.n_failed)))).toEqual(new Set([failed]));
  expect(own('bias.csv').find(({ statistic }) => statistic === 'convergence_rate')).toMatchObject({
    estimate: String((replicates - failed) / replicates),
    n: String(replicates),
  });
  expect(own('failures.csv').find(({ status }) => status === 'error')).toMatchObject({
    count: String(errors.length),
    first_replicate: errors[0].replicate,
    message: errors[0].message,
  });
  return errors;
}

it('records a fit that throws, counts it, and goes on', async () => {
  const { folder } = await run(PRODUCTION, {
    replicates: 20,
    set: {
      'observation.indices.sparse': { missingRate: 0.88 },
      'estimators.schaefer.indices': ['cpue'],
      'estimators.starved': { type: 'pella-tomlinson', indices: ['sparse'] },
    },
  });
  expect(countedErrors(folder, 'starved', 20)[0].message).toContain('sparse');
  const others = rowsOf(folder, 'fits.csv').filter(({ estimator }) => estimator === 'schaefer');
  expect(others.map(({ status }) => status)).toEqual(Array(20).fill('converged'));
});

it('records a fault within an estimator too', () => {
  const spy = vi.spyOn(pellaTomlinson, 'fit').mockImplementationOnce(() => {
    throw new TypeError('a fault');
  });
  onTestFinished(() => spy.mockRestore());
  const runner = replicateRunner(loadStudy(PRODUCTION).cells[0].settings, 1);
  expect(runner(1).fits[0].assessment).toMatchObject({ status: 'error', message: 'a fault' });
  expect(runner(2).fits[0].assessment.status).toBe('converged');
});

it('records a failed simulation, with the draws that caused it', async () => {
  // Each range is sound beside the other's median, but together they can cross.
  const maturity = { type: 'table', ages: [{ uniform: [2, 6] }, { uniform: [4.1, 8.1] }], values: [0, 1] };
  const scenario = {
    ...PRODUCTION,
    operatingModel: { preset: 'swordfish-high', maturity, history: { fishing: 'two-way' } },
  };
  const { folder } = await run(scenario, { replicates: 30 });
  const errors = countedErrors(folder, 'schaefer', 30);
  const crossed = [...group(rowsOf(folder, 'draws.csv'), ({ replicate }) => replicate)]
    .filter(([, [first, last]]) => Number(first.value) > Number(last.value))
    .map(([replicate]) => replicate);
  expect(errors.map(({ replicate }) => replicate)).toEqual(crossed);
  expect(errors[0].message).toContain('the simulation failed: operatingModel.maturity');
  expect(() => simulate(scenario, { replicate: Number(crossed[0]) })).toThrow(InputError);
});
