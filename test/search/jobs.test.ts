import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy, stress, tune } from '../../dist/index.js';
import { medianDesign } from '../../dist/scenarios/draws.js';
import { loadStudy } from '../../dist/scenarios/load-study.js';
import { narrowedTo } from '../../dist/search/measure-samples.js';
import { scratchFolder } from '../support/helpers.js';

const SCHAEFER = { type: 'pella-tomlinson', K: 1000, cmax: 0.1, history: { years: 20, fishing: 'one-way' } };

// Hiding a share of the catch scales the estimate of MSY by the rest, so the claim breaks at a share of 0.2.
const PLANTED = {
  name: 'planted',
  operatingModel: SCHAEFER,
  observation: { indices: { cpue: { cv: 0.05 } } },
  estimators: { model: { type: 'pella-tomlinson', preset: 'implied' } },
  stress: {
    ranges: {
      'operatingModel.K': [500, 5000],
      'operatingModel.cmax': [0.05, 0.15],
      'operatingModel.history.years': [15, 25],
      'observation.catch.underReporting': [0, 0.5],
      'observation.indices.cpue.cv': [0.02, 0.1],
      'observation.indices.cpue.catchability': [0.1, 10],
    },
    claims: {
      tight: { estimator: 'model', quantity: 'msy', statistic: 'relative_bias', absolute: true, below: 0.2 },
      loose: { estimator: 'model', quantity: 'b_bmsy', statistic: 'rmse', below: 0.5 },
    },
    candidates: 10,
    batch: 10,
    confirmation: 40,
  },
};

test.runIf(process.env.REQUIRE_SLOW)(
  'stress finds a planted weakness alone, the same on any number of workers, as a scenario that `run` takes',
  async () => {
    const [one, two, rerun] = [scratchFolder(), scratchFolder(), scratchFolder()];
    const {
      findings: [tight, loose],
    } = await stress(PLANTED, { out: one, workers: 1 });
    const {
      departures: [departure, ...others],
      file,
      estimate,
    } = tight.counterexample;
    expect([departure.setting, others]).toEqual(['observation.catch.underReporting', []]);
    expect(departure.value).toBeGreaterThanOrEqual(0.2);
    expect(departure.value).toBeLessThanOrEqual(0.25);
    expect(tight.influence[0]).toMatchObject({ setting: departure.setting, swing: expect.closeTo(0.5, 1) });
    expect(loose.counterexample).toBeUndefined();
    expect(readFileSync(join(one, 'report.html'), 'utf8')).toContain(`among ${loose.tried} candidates`);

    await stress(PLANTED, { out: two, workers: 2 });
    for (const name of ['stress.json', 'map.csv', 'report.html', file]) {
      expect(readFileSync(join(two, name), 'utf8')).toBe(readFileSync(join(one, name), 'utf8'));
    }
    const { bias } = await runStudy(join(one, file), { out: rerun, workers: 1, report: false });
    expect(bias.find((row) => row.quantity === 'msy' && row.statistic === 'relative_bias').estimate).toBe(
      estimate,
    );
  },
);

test.each([
  [{ 'stress.ranges': { 'operatingModel.K': [1, 2] } }, "must hold the scenario's own value, 1000"],
  [{ 'stress.ranges': { 'operatingModel.Kay': [1, 2] } }, 'operatingModel.Kay: unknown key'],
  [
    { 'stress.ranges': { 'observation.catch.underReporting': [0, 2] } },
    'underReporting: expected a number below 1',
  ],
  [
    { 'stress.claims.tight.quantity': 'MSY' },
    'stress.claims.tight.quantity: "MSY" is not known. Did you mean "msy"?',
  ],
  [
    { 'stress.claims.tight.quantity': 'ssb' },
    'stress.claims.tight: the base scenario gives this statistic no value',
  ],
  [{ 'vary.operatingModel.shape': [1, 2] }, 'stress needs one base scenario'],
])('stress refuses %j', async (set, message) => {
  await expect(stress(PLANTED, { set, out: scratchFolder(), workers: 1 })).rejects.toThrow(message);
});

// In equilibrium a Schaefer stock with r = 0.4 yields 4 z (1 - z) of MSY, where z = u/(r (1 - u)) and UMSY is 1/6.
const TUNABLE = {
  name: 'tunable',
  replicates: 2,
  operatingModel: SCHAEFER,
  management: {
    years: 100,
    procedures: { steady: { rule: { type: 'constant-effort', relativeTo: 'msy' } } },
  },
  tune: {
    setting: 'rule.multiplier',
    range: [0.1, 1],
    statistic: 'catch_msy',
    window: [111, 120],
    goal: 0.75,
    tolerance: 0.001,
  },
};

test('tune finds the effort that gives three quarters of MSY, and writes a scenario that has it', async () => {
  const out = join(scratchFolder(), 'tuned.yaml');
  const { best, confirmation } = await tune(TUNABLE, { out, workers: 1 });
  expect(best.value).toBeCloseTo(6 / 11, 2);
  expect(confirmation).toMatchObject({ agrees: true, seed: 2 });
  const run = await runStudy(out, {
    out: scratchFolder(),
    workers: 1,
    report: false,
    set: { 'management.windows': [[111, 120]] },
  });
  expect(run.management.performance.find(({ statistic }) => statistic === 'catch_msy').estimate).toBe(
    best.estimate,
  );
  await expect(tune(TUNABLE, { out })).rejects.toThrow('already exists');
});

test('tune writes nothing when the range does not hold the goal', async () => {
  const out = join(scratchFolder(), 'tuned.yaml');
  expect(await tune(TUNABLE, { out, workers: 1, set: { 'tune.goal': 1.5 } })).toMatchObject({
    outcome: 'out-of-range',
    best: { value: 1 },
  });
  expect(existsSync(out)).toBe(false);
});

test('tune takes the first window written, and names its years', async () => {
  const out = join(scratchFolder(), 'tuned.yaml');
  const set = {
    'management.windows': [
      [111, 120],
      [21, 25],
    ],
  };
  const { best, measure } = await tune(
    { ...TUNABLE, tune: { ...TUNABLE.tune, window: undefined } },
    { out, workers: 1, set },
  );
  expect(best.value).toBeCloseTo(6 / 11, 2);
  expect(measure).toBe('catch_msy of steady in 111-120');
});

test('a search keeps the procedures that one falls back on, and their estimators', async () => {
  const study = {
    ...PLANTED,
    replicates: 3,
    observation: { indices: { cpue: { cv: 0.05, missingYears: [21, 22, 23] } } },
    estimators: { ...PLANTED.estimators, unused: { type: 'pella-tomlinson' } },
    management: {
      years: 5,
      fallback: { procedure: 'last' },
      procedures: {
        mine: { rule: 'index-slope', fallback: { procedure: 'model' } },
        model: { estimator: 'model', rule: 'constant-f' },
        last: { rule: { type: 'constant-catch', catch: 10 } },
        other: { estimator: 'unused', rule: 'constant-f' },
      },
    },
    tune: { procedure: 'mine', setting: 'interval', range: [1, 2], statistic: 'catch_msy', goal: 100 },
  };
  const { trials } = await tune(study, { out: join(scratchFolder(), 'tuned.yaml'), workers: 1 });
  const { management } = await runStudy(study, { out: scratchFolder(), workers: 1, report: false });
  const stored = (name) =>
    management.performance.find((row) => row.procedure === 'mine' && row.statistic === name).estimate;
  expect(stored('fallback_rate')).toBeGreaterThan(0);
  expect(trials[0]).toMatchObject({ estimate: stored('catch_msy'), fallbackRate: stored('fallback_rate') });

  const [{ settings }] = loadStudy(study).cells;
  const kept = (measure) => {
    const design = medianDesign(narrowedTo(measure, settings));
    return [design.estimators, design.management.procedures].map((parts) => parts.map(({ name }) => name));
  };
  expect(kept({ procedure: 'mine' })).toEqual([['model'], ['last', 'mine', 'model']]);
  expect(kept({ estimator: 'unused' })).toEqual([['unused'], ['idle']]);
});
