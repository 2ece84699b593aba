import { expect, it } from 'vitest';
import { foldAges } from '../../src/estimators/fold-ages.js';

// Half survive each year, so ages 2, 3 and 4+ are as 1 : 0.5 : 0.5.
const stock = { ages: [1, 2, 3, 4], naturalMortality: new Array(4).fill(Math.LN2), plusGroup: true };
const values = [1, 2, 4, 8];

it('averages a younger plus group over the unfished stock', () => {
  const fold = foldAges(stock, [1, 2], true);
  expect(fold(values)).toEqual([1, expect.closeTo(4, 12)]);
  expect(fold(values, [1, 1, 2, 2])).toEqual([1, expect.closeTo(14 / 3, 12)]);
});

it('averages nothing without a plus group, and repeats the last age beyond the stock', () => {
  expect(foldAges(stock, [1, 2], false)(values)).toEqual([1, 2]);
  expect(foldAges(stock, [3, 6], true)(values)).toEqual([4, 8, 8, 8]);
});
