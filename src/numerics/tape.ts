import type { Objective } from './objective.js';

/** An array on a tape. A scalar has length 1. */
export interface Variable {
  readonly value: Float64Array;
  /** After a reverse sweep, the derivative of its output with respect to each value. */
  readonly adjoint: Float64Array;
  /** How many operations must be replayed to compute it. */
  readonly position: number;
  /** Nothing reads a constant's adjoint, so an operation may skip it. */
  readonly isConstant: boolean;
}

/** Neither direction may allocate. */
export interface Operation {
  /** Overwrites the outputs' values from the inputs' values. */
  forward(): void;
  /** Adds to the inputs' adjoints from the outputs' adjoints. */
  backward(): void;
}

const BLOCK_LENGTH = 512;

/** Reverse-mode differentiation over whole arrays: a model is recorded once and replayed at any parameters. */
export class Tape {
  readonly parameters: Variable;
  private readonly operations: Operation[] = [];
  // Variables are views of a few blocks, so that recording is cheap and one fill clears many adjoints.
  private readonly blocks: { values: Float64Array; adjoints: Float64Array; used: number }[] = [];

  constructor(parameterCount: number) {
    this.parameters = this.allocate(parameterCount, 0, false);
  }

  constant(values: number | ArrayLike<number>): Variable {
    const list = typeof values === 'number' ? [values] : values;
    const constant = this.allocate(list.length, 0, true);
    constant.value.set(list);
    return constant;
  }

  /** Records an operation with outputs of the given lengths, which `build` receives and this returns. */
  record(lengths: readonly number[], build: (...outputs: Variable[]) => Operation): Variable[] {
    const position = this.operations.length + 1;
    const outputs = lengths.map((length) => this.allocate(length, position, false));
    const operation = build(...outputs);
    if (this.operations.push(operation) !== position)
      throw new Error('Record inputs before their operation.');
    return outputs;
  }

  /** Replays the tape as far as `last`, or to its end. What is recorded after an objective costs a search nothing. */
  forward(point: Float64Array, last?: Variable): void {
    const { operations } = this;
    const { value } = this.parameters;
    for (let i = 0; i < value.length; i++) value[i] = point[i];
    const end = last === undefined ? operations.length : last.position;
    for (let i = 0; i < end; i++) operations[i].forward();
  }

  /** Writes the gradient of one element of `output`, at the point of the last `forward`. */
  backward(output: Variable, element: number, gradient: Float64Array): void {
    const { operations, blocks } = this;
    for (let i = 0; i < blocks.length; i++) blocks[i].adjoints.fill(0, 0, blocks[i].used);
    output.adjoint[element] = 1;
    for (let i = output.position - 1; i >= 0; i--) operations[i].backward();
    const { adjoint } = this.parameters;
    for (let i = 0; i < adjoint.length; i++) gradient[i] = adjoint[i];
  }

  /** A scalar on the tape, as the optimisers take it. */
  objective(output: Variable): Objective {
    if (output.value.length !== 1) throw new RangeError('An objective is a scalar.');
    return {
      value: (point) => {
        this.forward(point, output);
        return output.value[0];
      },
      valueAndGradient: (point, gradient) => {
        this.forward(point, output);
        this.backward(output, 0, gradient);
        return output.value[0];
      },
    };
  }

  private allocate(length: number, position: number, isConstant: boolean): Variable {
    let block = this.blocks.at(-1);
    if (block === undefined || block.used + length > block.values.length) {
      const size = Math.max(length, BLOCK_LENGTH);
      block = { values: new Float64Array(size), adjoints: new Float64Array(size), used: 0 };
      this.blocks.push(block);
    }
    const start = block.used;
    block.used += length;
    const value = block.values.subarray(start, block.used);
    return { value, adjoint: block.adjoints.subarray(start, block.used), position, isConstant };
  }
}
