import { expect, test } from 'vitest';
import { loadStudy } from '../../src/scenarios/load-study.js';

const STEEPNESS = 'operatingModel.recruitment.steepness';

test("a cell's weight is the product of its values' weights, and fixing a setting drops its own", () => {
  expect(loadStudy('swordfish-mse', { weights: { [STEEPNESS]: [2, 3] } }).weights).toEqual([2, 0, 3, 0]);
  expect(loadStudy('swordfish-mse', { 'observation.indices.longline.hyperstability': 1 }).weights).toEqual([
    1, 1,
  ]);
});

test('labels stand for values', () => {
  const { cells } = loadStudy('swordfish-mse', { labels: { [STEEPNESS]: ['weak', 'strong'] } });
  expect(cells.map(({ varied }) => varied.map(({ label }) => label).join())).toEqual([
    'weak,1',
    'weak,0.5',
    'strong,1',
    'strong,0.5',
  ]);
});

test.each([
  [{ weights: { [STEEPNESS]: [1] } }, 'expected 2 weights'],
  [{ weights: { [STEEPNESS]: [0, 0] } }, 'at least one weight'],
  [{ labels: { seed: ['a'] } }, 'labels.seed: is not varied'],
  [{ labels: { [STEEPNESS]: ['a', 'a'] } }, 'must all differ'],
])('refuses %j', (set, message) => {
  expect(() => loadStudy('swordfish-mse', set)).toThrow(message);
});
