/** A linear combination of a few numbered variables, built in place. A variable may appear more than once. */
export class Combination {
  readonly variables: Int32Array;
  readonly coefficients: Float64Array;
  length = 0;

  constructor(capacity: number) {
    this.variables = new Int32Array(capacity);
    this.coefficients = new Float64Array(capacity);
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  /** A negative number stands for a constant, which adds nothing. */
  plus(variable: number, coefficient: number): this {
    if (variable < 0 || coefficient === 0) return this;
    this.variables[this.length] = variable;
    this.coefficients[this.length++] = coefficient;
    return this;
  }
}
