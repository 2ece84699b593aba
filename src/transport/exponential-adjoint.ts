/** With a matrix scaled to this norm, so many terms of the series leave an error below rounding. */
const LARGEST_NORM = 1 / 4;
const TERMS = 12;

/**
 * The adjoint of P = exp(Q): given Q and the slopes by P, the slopes by Q. They are the derivative of exp at Q'
 * in the direction of the slopes by P, found by carrying that derivative through a series and its squarings.
 */
export class ExponentialAdjoint {
  private readonly scaled: Float64Array;
  private power: Float64Array;
  private nextPower: Float64Array;
  private derivative: Float64Array;
  private nextDerivative: Float64Array;

  constructor(private readonly size: number) {
    const matrix = (): Float64Array => new Float64Array(size * size);
    this.scaled = matrix();
    [this.power, this.nextPower] = [matrix(), matrix()];
    [this.derivative, this.nextDerivative] = [matrix(), matrix()];
  }

  /** The result holds until the next call. Q's rows sum to zero, so its diagonal bounds its norm. */
  slopes(generator: Float64Array, shareSlopes: Float64Array): Float64Array {
    const { size, scaled } = this;
    let norm = 0;
    for (let row = 0; row < size; row++) norm = Math.max(norm, -2 * generator[row * size + row]);
    const squarings = norm > LARGEST_NORM && norm < Infinity ? Math.ceil(Math.log2(norm / LARGEST_NORM)) : 0;
    const scale = 2 ** -squarings;
    this.power.fill(0);
    this.derivative.fill(0);
    for (let row = 0; row < size; row++) {
      this.power[row * size + row] = 1;
      for (let column = 0; column < size; column++)
        scaled[row * size + column] = scale * generator[column * size + row];
    }
    // Horner's rule: X <- I + A X/n.
    for (let term = TERMS; term >= 1; term--) {
      this.multiplyBy(scaled, shareSlopes, term);
      for (let row = 0; row < size; row++) this.power[row * size + row] += 1;
    }
    for (let pass = 0; pass < squarings; pass++) this.multiplyBy(this.power, this.derivative, 1);
    for (let entry = 0; entry < size * size; entry++) this.derivative[entry] *= scale;
    return this.derivative;
  }

  /** X <- A X/divisor, and dX <- (dA X + A dX)/divisor. */
  private multiplyBy(left: Float64Array, leftDerivative: Float64Array, divisor: number): void {
    const { size, power, derivative, nextPower, nextDerivative } = this;
    const scale = 1 / divisor;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        let value = 0;
        let change = 0;
        for (let inner = 0; inner < size; inner++) {
          const factor = left[row * size + inner];
          const at = inner * size + column;
          value += factor * power[at];
          change += leftDerivative[row * size + inner] * power[at] + factor * derivative[at];
        }
        nextPower[row * size + column] = value * scale;
        nextDerivative[row * size + column] = change * scale;
      }
    }
    this.power = nextPower;
    this.nextPower = power;
    this.derivative = nextDerivative;
    this.nextDerivative = derivative;
  }
}
