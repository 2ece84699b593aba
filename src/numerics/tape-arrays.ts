// Operations that pick from arrays or total them.
import type { Tape, Variable } from './tape.js';

/** A view of consecutive elements. It records nothing and costs nothing to replay. */
export function slice(input: Variable, start: number, length: number): Variable {
  const end = start + length;
  if (start < 0 || length < 0 || end > input.value.length) {
    throw new RangeError(`Cannot take elements ${start} to ${end - 1} of ${input.value.length}.`);
  }
  return {
    value: input.value.subarray(start, end),
    adjoint: input.adjoint.subarray(start, end),
    position: input.position,
    isConstant: input.isConstant,
  };
}

/** A typed array answers a bad index with NaN or silence, so operations check theirs once, when recorded. */
export function checkElements(input: Variable, elements: readonly number[]): void {
  const bad = elements.find((element) => !(element in input.value));
  if (bad !== undefined) throw new RangeError(`Cannot take element ${bad} of ${input.value.length}.`);
}

/** output[i] = input[elements[i]]. Elements may repeat. */
export function gather(tape: Tape, input: Variable, elements: readonly number[]): Variable {
  checkElements(input, elements);
  return tape.record([elements.length], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0; i < value.length; i++) value[i] = input.value[elements[i]];
    },
    backward() {
      for (let i = 0; i < value.length; i++) input.adjoint[elements[i]] += adjoint[i];
    },
  }))[0];
}

/** The total of every element of every input. */
export function sum(tape: Tape, ...inputs: Variable[]): Variable {
  return tape.record([1], (total) => ({
    forward() {
      let running = 0;
      for (let term = 0; term < inputs.length; term++) {
        const { value } = inputs[term];
        for (let i = 0; i < value.length; i++) running += value[i];
      }
      total.value[0] = running;
    },
    backward() {
      for (let term = 0; term < inputs.length; term++) {
        const { adjoint } = inputs[term];
        for (let i = 0; i < adjoint.length; i++) adjoint[i] += total.adjoint[0];
      }
    },
  }))[0];
}
