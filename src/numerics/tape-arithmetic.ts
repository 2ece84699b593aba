// Element-by-element operations. Each has its own loop, since a shared one would call a function per element.
import type { Tape, Variable } from './tape.js';

/** The result's length and each side's stride: 0 repeats a scalar. */
function broadcast(left: Variable, right: Variable): [length: number, left: number, right: number] {
  const [leftLength, rightLength] = [left.value.length, right.value.length];
  if (leftLength === rightLength) return [leftLength, 1, 1];
  if (leftLength === 1) return [rightLength, 0, 1];
  if (rightLength === 1) return [leftLength, 1, 0];
  throw new RangeError(`Cannot combine arrays of lengths ${leftLength} and ${rightLength}.`);
}

function addSigned(tape: Tape, left: Variable, right: Variable, sign: number): Variable {
  const [length, leftStride, rightStride] = broadcast(left, right);
  return tape.record([length], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0; i < length; i++)
        value[i] = left.value[i * leftStride] + sign * right.value[i * rightStride];
    },
    backward() {
      for (let i = 0; i < length; i++) {
        left.adjoint[i * leftStride] += adjoint[i];
        right.adjoint[i * rightStride] += sign * adjoint[i];
      }
    },
  }))[0];
}

export function add(tape: Tape, left: Variable, right: Variable): Variable {
  return addSigned(tape, left, right, 1);
}

export function subtract(tape: Tape, left: Variable, right: Variable): Variable {
  return addSigned(tape, left, right, -1);
}

export function multiply(tape: Tape, left: Variable, right: Variable): Variable {
  const [length, leftStride, rightStride] = broadcast(left, right);
  return tape.record([length], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0; i < length; i++) value[i] = left.value[i * leftStride] * right.value[i * rightStride];
    },
    backward() {
      for (let i = 0; i < length; i++) {
        left.adjoint[i * leftStride] += adjoint[i] * right.value[i * rightStride];
        right.adjoint[i * rightStride] += adjoint[i] * left.value[i * leftStride];
      }
    },
  }))[0];
}

export function divide(tape: Tape, left: Variable, right: Variable): Variable {
  const [length, leftStride, rightStride] = broadcast(left, right);
  return tape.record([length], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0; i < length; i++) value[i] = left.value[i * leftStride] / right.value[i * rightStride];
    },
    backward() {
      for (let i = 0; i < length; i++) {
        const share = adjoint[i] / right.value[i * rightStride];
        left.adjoint[i * leftStride] += share;
        right.adjoint[i * rightStride] -= share * value[i];
      }
    },
  }))[0];
}

export function exp(tape: Tape, input: Variable): Variable {
  return tape.record([input.value.length], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0; i < value.length; i++) value[i] = Math.exp(input.value[i]);
    },
    backward() {
      for (let i = 0; i < value.length; i++) input.adjoint[i] += adjoint[i] * value[i];
    },
  }))[0];
}

export function log(tape: Tape, input: Variable): Variable {
  return tape.record([input.value.length], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0; i < value.length; i++) value[i] = Math.log(input.value[i]);
    },
    backward() {
      for (let i = 0; i < value.length; i++) input.adjoint[i] += adjoint[i] / input.value[i];
    },
  }))[0];
}
