import { expect, test } from 'vitest';
import { bracket } from '../../src/search/bracket.js';

const find = (statistic, more) =>
  bracket(async (value) => ({ estimate: statistic(value), mcse: 0, n: 1, nFailed: 0 }), {
    range: [0, 2],
    goal: 0.6,
    tolerance: 0.001,
    isWhole: false,
    ...more,
  });

test.each([
  ['falls', (x) => Math.exp(-3 * x), -Math.log(0.6) / 3],
  ['is flat at first', (x) => Math.max(0, x - 1), 1.6],
  ['rises and falls', (x) => x * (2 - x), 1 - Math.sqrt(0.4)],
])('finds the goal of a statistic that %s', async (_, statistic, root) => {
  const { outcome, best, trials } = await find(statistic);
  expect([outcome, best.value]).toEqual(['met', expect.closeTo(root, 2)]);
  expect(trials.length).toBeLessThan(15);
});

test('says when the range does not hold the goal, or the statistic steps over it', async () => {
  expect(await find((x) => x / 10)).toMatchObject({ outcome: 'out-of-range', best: { value: 2 } });
  expect(await find(() => null)).toMatchObject({ outcome: 'out-of-range', best: undefined });
  const stepping = await find((x) => x / 4, { range: [0, 8], isWhole: true });
  expect(stepping).toMatchObject({ outcome: 'jumps', best: { value: 2 } });
  expect(stepping.trials.every(({ value }) => Number.isInteger(value))).toBe(true);
});
