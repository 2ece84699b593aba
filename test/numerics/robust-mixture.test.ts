import { range, sum } from 'd3-array';
import { expect, it } from 'vitest';
import { randomStreams } from '../../src/numerics/random-streams.js';
import { mixtureDraws, mixtureNegativeLogDensity } from '../../src/numerics/robust-mixture.js';

const EDGES = [-10, -7, -5, -3, -2, -1, 0, 1, 2, 3, 5, 7, 10];
const DRAWS = 200_000;

it('has the reference density', () => {
  const cost = (value) => mixtureNegativeLogDensity({ sd: 0.2, outlierShare: 0.05, outlierWidth: 3 }, value);
  expect([0, 0.2, 1].map((value) => Number(cost(value).toPrecision(8)))).toEqual([
    -0.65880882, -0.17093754, 5.4465896,
  ]);
});

it.each([0, 0.05, 1])(
  'draws from its density, cut off at 10 SDs, with a share %d of outliers',
  (outlierShare) => {
    const mixture = { sd: 0.2, outlierShare, outlierWidth: 3 };
    const draws = Array.from({ length: DRAWS }, mixtureDraws(randomStreams(1, 1)('mixture'), mixture));
    expect(draws.every((draw) => Math.abs(draw) <= 10)).toBe(true);
    const mass = (from, to) =>
      sum(range(from + 0.0005, to, 0.001), (point) =>
        Math.exp(-mixtureNegativeLogDensity(mixture, 0.2 * point)),
      );
    EDGES.slice(1).forEach((to, i) => {
      const expected = (DRAWS * mass(EDGES[i], to)) / mass(-10, 10);
      const count = sum(draws, (draw) => draw >= EDGES[i] && draw < to);
      expect(Math.abs(count - expected), `below ${to}`).toBeLessThanOrEqual(4 * Math.sqrt(expected));
    });
  },
);
