// Tape operations for laying parameters on the grid. They are called on short arrays, so may take functions.
import type { Tape, Variable } from '../../numerics/tape.js';
import { divide, multiply } from '../../numerics/tape-arithmetic.js';
import { sum } from '../../numerics/tape-arrays.js';
import { fillEmptyLengths, fillingAdjoint } from '../../transport/empty-lengths.js';
import { fieldOf } from '../../transport/stepper.js';

/** A function of each element. `slopeAt` is given the input and the result. */
export function mapped(
  tape: Tape,
  input: Variable,
  valueAt: (input: number) => number,
  slopeAt: (input: number, value: number) => number,
): Variable {
  return tape.record([input.value.length], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0; i < value.length; i++) value[i] = valueAt(input.value[i]);
    },
    backward() {
      for (let i = 0; i < value.length; i++)
        input.adjoint[i] += adjoint[i] * slopeAt(input.value[i], value[i]);
    },
  }))[0];
}

export function clipped(tape: Tape, input: Variable, lower: number, upper = Infinity): Variable {
  return mapped(
    tape,
    input,
    (value) => Math.min(upper, Math.max(lower, value)),
    (value) => Number(value > lower && value < upper),
  );
}

export function scaled(tape: Tape, input: Variable, factors: number | ArrayLike<number>): Variable {
  return multiply(tape, input, tape.constant(factors));
}

export function product(tape: Tape, first: Variable, ...others: (Variable | undefined)[]): Variable {
  return others.reduce<Variable>((all, factor) => (factor ? multiply(tape, all, factor) : all), first);
}

export function normalised(tape: Tape, weights: Variable): Variable {
  return divide(tape, weights, sum(tape, weights));
}

/** Each base, which must not be negative, to one power. */
export function power(tape: Tape, bases: Variable, exponent: Variable): Variable {
  return tape.record([bases.value.length], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0; i < value.length; i++) value[i] = bases.value[i] ** exponent.value[0];
    },
    backward() {
      for (let i = 0; i < value.length; i++) {
        const base = bases.value[i];
        if (base === 0) continue;
        bases.adjoint[i] += (adjoint[i] * exponent.value[0] * value[i]) / base;
        exponent.adjoint[0] += adjoint[i] * value[i] * Math.log(base);
      }
    },
  }))[0];
}

export function joined(tape: Tape, inputs: readonly Variable[]): Variable {
  const length = inputs.reduce((count, { value }) => count + value.length, 0);
  return tape.record([length], ({ value, adjoint }) => ({
    forward() {
      for (let part = 0, at = 0; part < inputs.length; at += inputs[part++].value.length)
        value.set(inputs[part].value, at);
    },
    backward() {
      for (let part = 0, at = 0; part < inputs.length; part++) {
        const own = inputs[part].adjoint;
        for (let i = 0; i < own.length; i++) own[i] += adjoint[at++];
      }
    },
  }))[0];
}

export function largest(tape: Tape, input: Variable): Variable {
  return tape.record([1], ({ value, adjoint }) => ({
    forward() {
      value[0] = Math.max(...input.value);
    },
    backward() {
      input.adjoint[input.value.indexOf(value[0])] += adjoint[0];
    },
  }))[0];
}

/** Of numbers by zone and cell, as the operating model weights them. */
export function withEmptyLengthsFilled(tape: Tape, input: Variable, cells: number): Variable {
  const size = input.value.length;
  const zones = size / cells;
  return tape.record([size], ({ value, adjoint }) => ({
    forward() {
      fillEmptyLengths(fieldOf(zones, cells, input.value), fieldOf(zones, cells, value));
    },
    backward() {
      const slopes = adjoint.slice();
      fillingAdjoint(
        fieldOf(zones, cells, input.value),
        fieldOf(zones, cells, value),
        fieldOf(zones, cells, slopes),
      );
      for (let index = 0; index < size; index++) input.adjoint[index] += slopes[index];
    },
  }))[0];
}

/** Weights on consecutive elements. */
export interface Band {
  readonly first: number;
  readonly weights: Float64Array;
}

/** A matrix, given by its rows, times a vector. */
export function banded(tape: Tape, rows: readonly Band[], input: Variable): Variable {
  return tape.record([rows.length], ({ value, adjoint }) => ({
    forward() {
      for (let row = 0; row < rows.length; row++) {
        const { first, weights } = rows[row];
        let total = 0;
        for (let i = 0; i < weights.length; i++) total += weights[i] * input.value[first + i];
        value[row] = total;
      }
    },
    backward() {
      for (let row = 0; row < rows.length; row++) {
        const { first, weights } = rows[row];
        for (let i = 0; i < weights.length; i++) input.adjoint[first + i] += weights[i] * adjoint[row];
      }
    },
  }))[0];
}

/** For each zone of a field, the sum over its cells of numbers x weights. */
export function sumByZone(tape: Tape, field: Variable, weights: Variable): Variable {
  const cells = weights.value.length;
  return tape.record([field.value.length / cells], ({ value, adjoint }) => ({
    forward() {
      for (let zone = 0; zone < value.length; zone++) {
        let total = 0;
        for (let cell = 0; cell < cells; cell++)
          total += field.value[zone * cells + cell] * weights.value[cell];
        value[zone] = total;
      }
    },
    backward() {
      for (let zone = 0; zone < value.length; zone++) {
        for (let cell = 0; cell < cells; cell++) {
          field.adjoint[zone * cells + cell] += adjoint[zone] * weights.value[cell];
          weights.adjoint[cell] += adjoint[zone] * field.value[zone * cells + cell];
        }
      }
    },
  }))[0];
}
