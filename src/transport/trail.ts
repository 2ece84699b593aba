/** The numbers from which each sweep of a step set out, kept so that the step can be retraced, last sweep first. */
export class Trail {
  values = new Float64Array(0);
  private end = 0;

  push(numbers: Float64Array): void {
    if (this.end + numbers.length > this.values.length) {
      const larger = new Float64Array(2 * (this.end + numbers.length));
      larger.set(this.values);
      this.values = larger;
    }
    this.values.set(numbers, this.end);
    this.end += numbers.length;
  }

  /** Takes off the last numbers, and returns where in `values` they start. */
  pop(cells: number): number {
    return (this.end -= cells);
  }
}
