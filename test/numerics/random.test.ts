import { mean, range, sum, variance } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { normalClassShares, normalMass } from '../../src/numerics/normal.js';
import { drawDirichletMultinomial, drawMultinomial } from '../../src/numerics/random-counts.js';
import { normalSequence, randomStreams } from '../../src/numerics/random-streams.js';
import { between, expectRelative } from '../support/helpers.js';

test('a stream depends on its seed, replicate and name, and on nothing else', () => {
  const first = (seed, replicate, ...name) => randomStreams(seed, replicate)(...name)();
  expect(first(1, 2, 'index', 'a')).toBe(first(1, 2, 'index', 'a'));
  const others = [
    first(1, 2, 'index', 'a'),
    first(2, 1, 'index', 'a'),
    first(1, 2, 'indexa'),
    first(1, 2, 'index,a'),
    first(1, 21, 'a'),
    first(12, 1, 'a'),
  ];
  expect(new Set(others).size).toBe(6);
});

test('the first draws of neighbouring replicates, seeds and names are uniform and unrelated', () => {
  const count = 40_000;
  const firsts = (seed, name) => range(count + 1).map((replicate) => randomStreams(seed, replicate)(name)());
  const draws = firsts(1, 'a');
  const bins = Array(20).fill(0);
  for (const draw of draws) bins[Math.floor(20 * draw)]++;
  // The 99.9% point of chi-squared on 19 degrees of freedom.
  expect(sum(bins, (bin) => (bin - count / 20) ** 2 / (count / 20))).toBeLessThan(43.8);
  for (const other of [draws.slice(1), firsts(2, 'a'), firsts(1, 'b')]) {
    const correlation = 12 * mean(range(count), (index) => (draws[index] - 0.5) * (other[index] - 0.5));
    expect(Math.abs(correlation)).toBeLessThan(3.5 / Math.sqrt(count));
  }
});

test('a normal sequence gives the same value at a position in whatever order it is read', () => {
  const [forwards, jumping] = [0, 1].map(() => normalSequence(randomStreams(1, 1)('x')));
  const expected = range(6).map(forwards);
  expect([5, 0, 3].map(jumping)).toEqual([expected[5], expected[0], expected[3]]);
});

test('counts sum to the sample size and skip classes of weight zero', () => {
  const weights = fc
    .array(fc.constantFrom(0, 1e-300, 1e-9, 0.3, 1, 1e9), { minLength: 1, maxLength: 12 })
    .filter((list) => sum(list) > 0);
  fc.assert(
    fc.property(
      weights,
      fc.integer({ min: 3, max: 1e6 }),
      between(1.001, 2.9),
      fc.nat(),
      (list, size, effective, seed) => {
        const uniform = randomStreams(seed, 1)('counts');
        for (const counts of [
          drawMultinomial(uniform, size, list),
          drawDirichletMultinomial(uniform, size, effective, Float64Array.from(list)),
        ]) {
          expect(sum(counts)).toBe(size);
          expect(
            counts.every(
              (count, index) => Number.isInteger(count) && count >= 0 && (list[index] > 0 || count === 0),
            ),
          ).toBe(true);
        }
      },
    ),
  );
});

test.each([
  ['multinomial', 200, (uniform, weights) => drawMultinomial(uniform, 200, weights)],
  ['Dirichlet-multinomial', 25, (uniform, weights) => drawDirichletMultinomial(uniform, 200, 25, weights)],
])('%s proportions have mean p and variance p (1 - p)/%i', (_, effectiveSize, draw) => {
  const uniform = randomStreams(1, 1)('moments');
  const samples = range(20_000).map(() => draw(uniform, Float64Array.of(1, 6, 3)));
  [0.1, 0.6, 0.3].forEach((p, index) => {
    expectRelative(
      mean(samples, (counts) => counts[index] / 200),
      p,
      0.015,
    );
    expectRelative(
      variance(samples, (counts) => counts[index] / 200),
      (p * (1 - p)) / effectiveSize,
      0.04,
    );
  });
});

test('normal masses match tables, far into the tails', () => {
  expectRelative(normalMass(-1, 1), 0.682689492137086, 1e-14);
  expectRelative(normalMass(10, Infinity), 7.61985302416053e-24, 1e-13);
  expect([...normalClassShares(50, 10, [0, 45, 65, 85])]).toEqual(
    [0.308538, 0.624655, 0.066575, 0.000233].map((share) => expect.closeTo(share, 6)),
  );
  expect([...normalClassShares(45, 0, [0, 45, 65])]).toEqual([0, 1, 0]);
});
