import { expect, test } from 'vitest';
import { hindcast } from '../../../src/estimators/diagnostics/hindcast.js';
import { simulate, TWO_WAY } from '../production-data.js';
import { catchesIn, productionSubject, rowsFrom, stubSubject } from './support.js';

const series = { biomass: rowsFrom(2001, [1, 1, 1]) };
const indexOf = (values, where = {}) =>
  values.map((value, i) => ({ year: 2001 + i, index: 'a', value, ...where }));
const predictsFour = (_, { withheld }) => ({ series, predictions: withheld?.map(() => 4) });

test('MASE is the log error over that of last year’s value', () => {
  // In powers of 2, the errors are 1 and 1, and the naive ones 3 and 2.
  const { mase } = hindcast(stubSubject({ index: indexOf([1, 8, 2]) }, predictsFour), 2);
  expect(mase).toEqual([{ index: 'a', mase: expect.closeTo(2 / 5, 12), predictions: 2 }]);
});

test('the naive forecast is of the same month and zone', () => {
  const index = [
    ...indexOf([1, 2, 3], { month: 1, zone: 'north' }),
    ...indexOf([10, 20, 30], { month: 2, zone: 'north' }),
    ...indexOf([100, 200, 300], { month: 1, zone: 'south' }),
  ];
  const { predictions, mase } = hindcast(stubSubject({ index }, predictsFour), 1);
  expect(predictions.map(({ naive }) => naive)).toEqual([2, 20, 200]);
  expect(mase.map((row) => row.index)).toEqual(['a:north', 'a:south']);
});

test('a fit sees the catch of the year that it predicts, but not its index or anything later', () => {
  const seen = [];
  const data = { catch: catchesIn(2001, 2002, 2003), index: indexOf([1, 8, 2]) };
  const subject = stubSubject(data, (known, options) => (seen.push(known), predictsFour(known, options)));
  hindcast(subject, 2);
  expect(seen[1]).toEqual({ catch: data.catch.slice(0, 2), index: data.index.slice(0, 1) });
});

test('a fit that fails predicts nothing', () => {
  const subject = stubSubject({ index: indexOf([1, 8, 2]) }, (data, options) => ({
    ...predictsFour(data, options),
    status: data.index.length === 1 ? 'on-bound' : 'converged',
  }));
  expect(hindcast(subject, 2)).toMatchObject({
    fits: [{ year: 2002, status: 'on-bound' }, { year: 2003 }],
    mase: [{ mase: expect.closeTo(1 / 2, 12), predictions: 1 }],
  });
});

test('an estimator that cannot predict is said not to', () => {
  const subject = stubSubject({ index: indexOf([1, 8, 2]) }, () => ({ series }));
  expect(hindcast(subject, 2).unavailable).toContain('stub gives no prediction');
});

test('the right model predicts exact data exactly', () => {
  const subject = productionSubject(simulate(TWO_WAY, { shape: 2, cmax: 0.12 }));
  expect(hindcast(subject, 5).mase).toMatchObject([{ mase: expect.closeTo(0, 4), predictions: 5 }]);
});
