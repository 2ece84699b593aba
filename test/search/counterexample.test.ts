import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { normalSequence, randomStreams } from '../../src/numerics/random-streams.js';
import { axisOf } from '../../src/search/axis.js';
import { criticalErrors } from '../../src/search/claim.js';
import { findCounterexample } from '../../src/search/counterexample.js';
import { landscapeOf } from '../../src/search/landscape.js';
import { mean } from '../../src/statistics/monte-carlo.js';

const axes = range(6).map((axis) => axisOf(`setting${axis}`, 0, [-1, 1], false));

/** A search over a statistic with a known true value. Each candidate has its own noise, which is the worst case. */
function searchOf(truth, noise, seed = 1) {
  const evaluate = async (levels, replicates, streams) => {
    const normal = normalSequence(randomStreams(streams, 1)(...levels));
    const value = truth(levels.map((level, axis) => axes[axis].valueAt(level)));
    return { ...mean(new Float64Array(replicates).map((_, at) => value + noise * normal(at))), nFailed: 0 };
  };
  return {
    claim: { below: 0.2, absolute: false },
    axes,
    seed,
    evaluate,
    candidates: 40,
    batch: 20,
    confirmation: 300,
  };
}

const valuesOf = ({ counterexample }) =>
  counterexample.levels.map((level, axis) => axes[axis].valueAt(level));

test('a weakness in one of six settings is found alone, near its threshold, on every seed', async () => {
  for (const seed of range(20)) {
    const values = valuesOf(
      await findCounterexample(searchOf((x) => -0.5 * x[3] + 0.02 * x[1], 0.1, 100 * seed)),
    );
    expect(values.with(3, 0)).toEqual([0, 0, 0, 0, 0, 0]);
    expect(values[3]).toBeLessThan(-0.4);
    expect(values[3]).toBeGreaterThanOrEqual(-0.6);
  }
});

test('a weakness that needs two settings together is found as those two', async () => {
  const search = searchOf((x) => 0.6 * Math.max(0, x[0]) * Math.max(0, -x[4]), 0.02);
  const found = await findCounterexample(search);
  const values = valuesOf(found);
  expect(values.map(Math.sign)).toEqual([1, 0, 0, 0, -1, 0]);
  expect(-0.6 * values[0] * values[4]).toBeGreaterThan(0.2);
  expect(-0.6 * values[0] * values[4]).toBeLessThan(0.24);
  expect((await landscapeOf(search, found.counterexample.levels)).map.settings.toSorted()).toEqual([
    'setting0',
    'setting4',
  ]);
});

test('a claim that is true everywhere raises no alarm over many seeds', async () => {
  const results = await Promise.all(
    range(100).map((seed) => findCounterexample(searchOf(() => 0.17, 0.3, 100 * seed))),
  );
  expect(results.filter(({ counterexample }) => counterexample)).toEqual([]);
  expect(Math.min(...results.map(({ tried }) => tried))).toBeGreaterThan(50);
});

test('one that is only just true raises at most about 1 in 100, though the search is often fooled', async () => {
  const results = await Promise.all(
    range(200).map((seed) => findCounterexample(searchOf(() => 0.2, 0.3, 100 * seed))),
  );
  expect(results.filter(({ unconfirmed }) => unconfirmed > 0).length).toBeGreaterThan(100);
  // 6 is the 99.5% point of a count with mean 2.
  expect(results.filter(({ counterexample }) => counterexample).length).toBeLessThanOrEqual(6);
});

test('a base scenario that breaks the claim is the counterexample', async () => {
  expect(valuesOf(await findCounterexample(searchOf(() => 0.5, 0.1)))).toEqual([0, 0, 0, 0, 0, 0]);
});

test('an error in a candidate is not taken for a broken claim', async () => {
  const fragile = (x) => {
    if (x.filter(Boolean).length > 1) throw new Error('out of memory');
    return 0;
  };
  await expect(findCounterexample(searchOf(fragile, 0.1))).rejects.toThrow('out of memory');
});

test('settings are ranked by their swing, and the two largest are mapped', async () => {
  const { influence, map } = await landscapeOf(
    searchOf((x) => 0.1 * x[2] - 0.25 * x[5] + 0.03 * x[0] ** 2, 0),
  );
  expect(influence.slice(0, 3).map(({ setting, swing }) => [setting, swing])).toEqual([
    ['setting5', expect.closeTo(0.5)],
    ['setting2', expect.closeTo(0.2)],
    ['setting0', expect.closeTo(0.03)],
  ]);
  expect(map.points).toHaveLength(49);
  for (const {
    values: [x, y],
    standing,
  } of map.points)
    expect(standing).toBe(0.1 * y - 0.25 * x > 0.2 ? 'broken' : 'holds');
});

test('whole settings take whole steps, and critical values match tables of t', () => {
  const lag = axisOf('lag', 2, [1, 5], true);
  expect(range(lag.lowest, lag.highest + 1).map(lag.valueAt)).toEqual([1, 2, 3, 4, 5]);
  expect(criticalErrors(0.005, 11)).toBeCloseTo(3.169, 3);
});
