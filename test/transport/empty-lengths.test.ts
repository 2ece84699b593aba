import { it } from 'vitest';
import { fillEmptyLengths, fillingAdjoint } from '../../src/transport/empty-lengths.js';
import { fieldOf } from '../../src/transport/stepper.js';
import { expectRelative } from '../support/helpers.js';

const NUMBERS = [9, 1, 2e-7, 0, 1, 3, 1e-7, 0];
const field = (values) => fieldOf(2, 4, Float64Array.from(values));
function filledOf(values) {
  const filled = fieldOf(2, 4);
  fillEmptyLengths(field(values), filled);
  return filled;
}

it('spreads an empty length over the zones as the last one with fish', () => {
  const [first, second] = filledOf([9, 1, 0, 0, 1, 3, 0, 0]);
  expectRelative(first[3] / second[3], 1 / 3, 1e-6);
  expectRelative(first[1], 1, 1e-6);
});

it('has the slopes of central differences', () => {
  const slopes = field([0, 0, 0, 1, 0, 0, 0, -2]);
  fillingAdjoint(field(NUMBERS), filledOf(NUMBERS), slopes);
  const measure = (values) => filledOf(values)[0][3] - 2 * filledOf(values)[1][3];
  for (const at of [0, 1, 2, 4, 5, 6]) {
    const step = 1e-5 * NUMBERS[at];
    const [up, down] = [step, -step].map((move) => measure(NUMBERS.with(at, NUMBERS[at] + move)));
    expectRelative(slopes[at >> 2][at % 4], (up - down) / (2 * step), 1e-5);
  }
});
