import { range, sum } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LengthClasses } from '../../src/observation/length-classes.js';
import { between, expectRelative } from '../support/helpers.js';
import { historyOf } from '../support/simulation.js';
import { pond } from './support.js';

test('cells are shared by overlap, and the end classes hold the tails', () => {
  const classes = new LengthClasses([0, 10, 20, 30, 40], { from: 10, to: 34, width: 12 });
  expect(classes.edges).toEqual([10, 22, 34]);
  expect([...classes.rebin(Float64Array.of(1, 10, 100, 1000, 10_000))]).toEqual(
    [1 + 10 + 20, 80 + 400, 600 + 10_000].map((numbers) => expect.closeTo(numbers, 9)),
  );
});

test('rebinning conserves numbers', () => {
  const cells = range(50).map((cell) => 2.5 * cell);
  const numbers = fc.array(between(0, 1000), { minLength: 50, maxLength: 50 });
  fc.assert(
    fc.property(
      numbers,
      between(0, 20),
      between(0.1, 10),
      fc.integer({ min: 1, max: 10 }),
      (byCell, from, width, steps) => {
        const rebinned = new LengthClasses(cells, { from, to: from + steps * width, width }).rebin(
          Float64Array.from(byCell),
        );
        expect(rebinned).toHaveLength(steps + 1);
        expect(Math.min(...rebinned)).toBeGreaterThanOrEqual(0);
        expectRelative(sum(rebinned), sum(byCell), 1e-12);
      },
    ),
  );
});

test('the data keep their classes, and nearly their shape, when the grid is refined', () => {
  const observation = {
    lengthClasses: { from: 10, to: 80, width: 10 },
    lengths: { net: { sampleSize: 1e8 } },
  };
  const [coarse, fine] = [4, 1.5].map(
    (width) => historyOf(pond({ grid: { to: 120, width } }), observation).data.lengths[0],
  );
  expect(coarse.classes).toEqual(range(10, 81, 10));
  expect(fine.classes).toEqual(coarse.classes);
  fine.counts.forEach((count, at) => expectRelative(coarse.counts[at], count, 0.02));
});

test('tags from beyond the classes bring a notice', () => {
  const tags = { a: { fleet: 'net', releases: 100 } };
  const noticesFrom = (from) =>
    historyOf(pond(), { tags, lengthClasses: { from, to: 110, width: 10 } }).notices;
  expect(noticesFrom(0)).toEqual([]);
  expect(noticesFrom(30)).toEqual([expect.stringContaining('tags table lay outside')]);
});
