import { expect, test } from 'vitest';
import { chanceOfFewRuns, runsTests } from '../../../src/estimators/diagnostics/runs-test.js';

const residualsOf = (signs) =>
  [...signs].map((sign, i) => ({
    table: 'index',
    name: 'a',
    year: 2000 + Math.floor(i / 3),
    month: 1 + (i % 3),
    residual: '-0+'.indexOf(sign) - 1,
  }));
const testOf = (signs) => runsTests({ residuals: residualsOf(signs) })[0];

test.each([
  [5, 5],
  [3, 9],
  [1, 6],
])('p counts the orders of %i and %i signs', (positive, negative) => {
  const size = positive + negative;
  const orders = Array.from({ length: 2 ** size }, (_, bits) => bits.toString(2).padStart(size, '0'));
  const runs = orders
    .filter((order) => order.replaceAll('0', '').length === positive)
    .map((order) => order.match(/0+|1+/g).length);
  for (let most = 2; most <= size; most++) {
    const share = runs.filter((count) => count <= most).length / runs.length;
    expect(chanceOfFewRuns(most, positive, negative)).toBeCloseTo(share, 12);
  }
});

test('a long series agrees with the normal approximation', () => {
  // 1,000 of each sign: mean 1,001 and sd 22.355, so 964.5 is at z = -1.6327.
  expect(chanceOfFewRuns(964, 1000, 1000)).toBeCloseTo(0.0513, 3);
});

test('only too few runs fail', () => {
  // Of the 252 orders, 2 have two runs and 8 have three.
  expect(testOf('++-----+++')).toMatchObject({ runs: 3, p: expect.closeTo(10 / 252, 12), verdict: 'fail' });
  expect(testOf('+-+-+-+-+-')).toMatchObject({ runs: 10, p: expect.closeTo(1, 12), verdict: 'pass' });
});

test('residuals go in order of time, without zeros', () => {
  const residuals = residualsOf('++0+---++').sort((a, b) => b.month - a.month);
  expect(runsTests({ residuals })).toMatchObject([{ positive: 5, negative: 3, runs: 3 }]);
});

test('a series that could not fail does not pass', () => {
  expect(testOf('+++---')).toMatchObject({ p: expect.closeTo(0.1, 12), verdict: 'untestable' });
  expect(testOf('++++')).toMatchObject({ p: null, verdict: 'untestable' });
  expect(runsTests({})).toHaveProperty('unavailable');
});
