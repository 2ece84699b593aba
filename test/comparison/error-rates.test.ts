import { randomNormal } from 'd3-random';
import seedrandom from 'seedrandom';
import { expect, it } from 'vitest';
import { judge, newTally } from '../../src/comparison/judge.js';
import { Significance } from '../../src/comparison/significance.js';

it("turns at Student's tabulated points", () => {
  for (const [level, degreesOfFreedom, point] of [
    [0.05, 1, 12.706],
    [0.01, 10, 3.169],
    [0.001, 120, 3.373],
    [5.733e-7, 1e6, 5],
    [1e-7, 1, 2e7 / Math.PI],
  ]) {
    const test = new Significance(level);
    expect([0.999, -1.001].map((t) => test.ofMean(t * point, 1, degreesOfFreedom))).toEqual([false, true]);
  }
});

it('takes probabilities too small to hold', () => {
  const test = new Significance(1e-9);
  expect([test.ofMean(1, 0, 5), test.ofMean(1, 1e-9, 1e5), test.ofCounts(1e5, 3)]).toEqual([
    true,
    true,
    true,
  ]);
});

it('turns at the exact binomial probability', () => {
  // Nine or more of ten, either way: 2 x 11 / 1024 = 0.02148.
  expect([0.0214, 0.0216].map((level) => new Significance(level).ofCounts(1, 9))).toEqual([false, true]);
});

/** Whether any of 1000 independent results moved. They are normal, lognormal, Cauchy or now and then wild. */
function fails(trial, paired, shift) {
  const uniform = seedrandom.alea(String(trial));
  const normal = randomNormal.source(uniform)();
  const shapes = [
    () => 10 + normal(),
    () => Math.exp(2 * normal()),
    () => normal() / normal(),
    () => Math.exp(0.1 * normal()) * (uniform() < 0.05 ? 1e4 : 1),
  ];
  const rule = { paired, tolerance: 1e-4, strict: false };
  const tallied = Array.from({ length: 1000 }, (_, result) => {
    const [tally, draw] = [newTally('estimate', rule), shapes[result % 4]];
    for (let replicate = 1; replicate <= 30; replicate++)
      tally.add(replicate, draw(), draw() + (result === 0 ? shift : 0), true);
    return { name: { measure: 'estimate' }, tally };
  });
  return judge(tallied, rule).some(({ verdict }) => verdict === 'moved');
}

const failures = (trials, ...rest) =>
  Array.from({ length: trials }, (_, k) => fails(k, ...rest)).filter(Boolean).length;

it.each([false, true])('holds the family-wise error with heavy tails (paired: %s)', (paired) => {
  // At the promised 1%, four or more in 60 has a chance of 0.3%.
  expect(failures(60, paired, 0)).toBeLessThanOrEqual(3);
});

it.each([false, true])('finds one result in 1000 that moved by 3 sd (paired: %s)', (paired) => {
  expect(failures(5, paired, 3)).toBe(5);
});
