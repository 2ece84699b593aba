/** A running mean and its Monte Carlo standard error, by Welford's update. NaN until there are enough values. */
export class Moments {
  n = 0;
  private average = 0;
  private squares = 0;

  add(value: number): void {
    const step = value - this.average;
    this.average += step / ++this.n;
    this.squares += step * (value - this.average);
  }

  get mean(): number {
    return this.n > 0 ? this.average : NaN;
  }

  get mcse(): number {
    return this.n > 1 ? Math.sqrt(this.squares / (this.n - 1) / this.n) : NaN;
  }
}
