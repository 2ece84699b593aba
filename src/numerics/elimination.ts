/**
 * A factored Hessian, as the steps that removed its variables one by one. Each step says that a variable is a
 * combination of those still left, plus an independent error whose variance is 1/pivot, or 0 if it was substituted.
 */
export class Elimination {
  private readonly removed: Int32Array;
  private readonly errors: Float64Array;
  private readonly starts: Int32Array;
  private variables = new Int32Array(4096);
  private coefficients = new Float64Array(4096);
  private readonly work: Float64Array;
  private steps = 0;
  private terms = 0;
  /** How many steps have an error of their own. */
  rank = 0;

  constructor(variableCount: number) {
    this.removed = new Int32Array(variableCount);
    this.errors = new Float64Array(variableCount);
    this.starts = new Int32Array(variableCount + 1);
    this.work = new Float64Array(variableCount);
  }

  clear(): void {
    this.steps = this.terms = this.rank = 0;
  }

  /** Adds the step: variable = the first `length` terms + error x a standard normal. */
  push(
    variable: number,
    error: number,
    variables: Int32Array,
    coefficients: Float64Array,
    length: number,
  ): void {
    if (this.terms + length > this.variables.length) this.grow(2 * (this.terms + length));
    for (let i = 0; i < length; i++) {
      if (coefficients[i] === 0) continue;
      this.variables[this.terms] = variables[i];
      this.coefficients[this.terms++] = coefficients[i];
    }
    if (error > 0) this.rank++;
    this.removed[this.steps] = variable;
    this.errors[this.steps] = error;
    this.starts[++this.steps] = this.terms;
  }

  /** Overwrites b, which covers the first variables, with the solution of H x = b. */
  solve(vector: Float64Array): void {
    const { work, removed, errors } = this;
    work.fill(0).set(vector);
    this.gather();
    for (let step = 0; step < this.steps; step++) work[removed[step]] *= errors[step] * errors[step];
    this.spread();
    for (let i = 0; i < vector.length; i++) vector[i] = work[i];
  }

  /** How much a combination of variables moves with each independent error. The squares sum to its variance. */
  loadings(terms: Iterable<readonly [variable: number, coefficient: number]>): Float64Array {
    const { work, removed, errors } = this;
    work.fill(0);
    for (const [variable, coefficient] of terms) if (variable >= 0) work[variable] += coefficient;
    this.gather();
    const loadings = new Float64Array(this.rank);
    for (let step = 0, i = 0; step < this.steps; step++)
      if (errors[step] > 0) loadings[i++] = errors[step] * work[removed[step]];
    return loadings;
  }

  /** Every variable, given `rank` values of the errors. Standard normal ones give it the covariance H^-1. */
  deviations(normals: ArrayLike<number>): Float64Array {
    const { work, removed, errors } = this;
    work.fill(0);
    for (let step = 0, i = 0; step < this.steps; step++)
      if (errors[step] > 0) work[removed[step]] = errors[step] * normals[i++];
    this.spread();
    return work.slice();
  }

  /** Passes each variable's weight on to those that it was written in. */
  private gather(): void {
    const { work, removed, starts, variables, coefficients, steps } = this;
    for (let step = 0; step < steps; step++) {
      const weight = work[removed[step]];
      if (weight === 0) continue;
      for (let i = starts[step], end = starts[step + 1]; i < end; i++)
        work[variables[i]] += coefficients[i] * weight;
    }
  }

  /** Adds to each variable's own part its combination of the later ones. */
  private spread(): void {
    const { work, removed, starts, variables, coefficients } = this;
    for (let step = this.steps - 1; step >= 0; step--) {
      let total = work[removed[step]];
      for (let i = starts[step], end = starts[step + 1]; i < end; i++)
        total += coefficients[i] * work[variables[i]];
      work[removed[step]] = total;
    }
  }

  private grow(capacity: number): void {
    const [variables, coefficients] = [new Int32Array(capacity), new Float64Array(capacity)];
    variables.set(this.variables);
    coefficients.set(this.coefficients);
    [this.variables, this.coefficients] = [variables, coefficients];
  }
}
