import { range } from 'd3-array';
import { expect, it } from 'vitest';
import { randomStreams } from '../../src/numerics/random-streams.js';
import { withPreset } from '../../src/scenarios/cells.js';
import { designerOf } from '../../src/scenarios/draws.js';

const designerFor = (settings) =>
  designerOf(withPreset({ operatingModel: { preset: 'swordfish-high', ...settings } }));

it('builds the design from the drawn value', () => {
  const { draws, design } = designerFor({ naturalMortality: { uniform: [0.3, 0.5] } })(randomStreams(1, 2));
  expect(draws).toEqual([
    { setting: 'operatingModel.naturalMortality', value: design().resolved.operatingModel.naturalMortality },
  ]);
});

it('keeps the luck of a setting whatever its range and whatever else is drawn', () => {
  const streams = randomStreams(1, 2);
  const [alone] = designerFor({ maxF: { uniform: [1, 2] } })(streams).draws;
  const { draws } = designerFor({ naturalMortality: { uniform: [0.3, 0.5] }, maxF: { uniform: [3, 4] } })(
    streams,
  );
  expect(draws[1].value).toBeCloseTo(alone.value + 2, 12);
});

it('draws two settings evenly and independently over replicates', () => {
  const designer = designerFor({ naturalMortality: { uniform: [0, 4] }, maxF: { uniform: [0, 4] } });
  const counts = Array(16).fill(0);
  for (const replicate of range(1, 3201)) {
    const [row, column] = designer(randomStreams(1, replicate)).draws.map(({ value }) => Math.floor(value));
    counts[4 * row + column]++;
  }
  // The 99.9% point of chi-squared on 15 degrees of freedom.
  expect(counts.reduce((sum, count) => sum + (count - 200) ** 2 / 200, 0)).toBeLessThan(37.7);
});
