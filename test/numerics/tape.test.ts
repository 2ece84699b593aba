import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { add, divide, exp, log, multiply, subtract } from '../../src/numerics/tape-arithmetic.js';
import { gather, slice, sum } from '../../src/numerics/tape-arrays.js';
import { Tape } from '../../src/numerics/tape.js';
import { expectGradientsMatch } from '../support/gradient-check.js';
import { between } from '../support/helpers.js';

const points = fc.array(between(0.2, 3), { minLength: 6, maxLength: 6 });
const holdsEverywhere = (record) =>
  fc.assert(fc.property(points, (point) => expectGradientsMatch(record, point)));

function valuesOf(record, point) {
  const tape = new Tape(point.length);
  const output = record(tape, tape.parameters);
  tape.forward(Float64Array.from(point));
  return [...output.value];
}

describe.each([
  ['add', add, [10, 7], [8, 5]],
  ['subtract', subtract, [2, -1], [4, 1]],
  ['multiply', multiply, [24, 12], [12, 6]],
  ['divide', divide, [1.5, 0.75], [3, 1.5]],
])('%s', (_, operation, withFour, withTwo) => {
  test('combines element by element and repeats a scalar', () => {
    expect(valuesOf((tape, x) => operation(tape, x, tape.constant([4, 4])), [6, 3])).toEqual(withFour);
    expect(valuesOf((tape, x) => operation(tape, x, tape.constant(2)), [6, 3])).toEqual(withTwo);
  });

  test('has exact gradients for arrays, scalars and a repeated input', () => {
    holdsEverywhere((tape) => {
      const [left, right] = [slice(tape.parameters, 0, 3), slice(tape.parameters, 3, 3)];
      const scalar = slice(tape.parameters, 2, 1);
      const pairs = [
        [left, right],
        [scalar, right],
        [left, scalar],
        [left, left],
      ];
      return pairs.map(([first, second]) => operation(tape, first, second));
    });
  });
});

test.each([
  ['exp', exp, [0, 1], [1, Math.E]],
  ['log', log, [1, Math.E], [0, 1]],
  ['gather', (tape, x) => gather(tape, x, [1, 0, 1]), [5, 7], [7, 5, 7]],
  ['sum', (tape, x) => sum(tape, x, slice(x, 1, 1)), [5, 7], [19]],
  ['slice', (tape, x) => slice(multiply(tape, x, x), 1, 1), [5, 7], [49]],
])('%s has the right values and exact gradients', (_, operation, point, expected) => {
  expect(valuesOf(operation, point)).toEqual(expected);
  holdsEverywhere((tape) => operation(tape, tape.parameters));
});

test('a long recording gives the same gradient on every replay', () => {
  const tape = new Tape(700);
  const objective = tape.objective(sum(tape, multiply(tape, tape.parameters, tape.parameters)));
  const gradient = new Float64Array(700);
  for (const value of [1, 3, 1]) {
    expect(objective.valueAndGradient(new Float64Array(700).fill(value), gradient)).toBe(700 * value ** 2);
    expect(new Set(gradient)).toEqual(new Set([2 * value]));
  }
});

test('an objective does not replay what was recorded after it', () => {
  const tape = new Tape(1);
  const objective = tape.objective(exp(tape, tape.parameters));
  const later = exp(tape, tape.parameters);
  expect(objective.value(Float64Array.of(0))).toBe(1);
  expect(later.value[0]).toBe(0);
});

test('the checker catches a wrong hand-written adjoint', () => {
  const square = (factor) => (tape) =>
    tape.record([1], ({ value, adjoint }) => ({
      forward: () => (value[0] = tape.parameters.value[0] ** 2),
      backward: () => (tape.parameters.adjoint[0] += factor * tape.parameters.value[0] * adjoint[0]),
    }));
  expectGradientsMatch(square(2), [1.5]);
  expect(() => expectGradientsMatch(square(2.001), [1.5])).toThrow();
});

test('shapes that do not fit are refused when recorded', () => {
  const tape = new Tape(3);
  expect(() => add(tape, tape.parameters, tape.constant([1, 2]))).toThrow('lengths 3 and 2');
  expect(() => slice(tape.parameters, 2, 2)).toThrow(RangeError);
  expect(() => gather(tape, tape.parameters, [3])).toThrow(RangeError);
  expect(() => tape.objective(tape.parameters)).toThrow(RangeError);
});
