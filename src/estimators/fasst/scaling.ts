import { cholesky, type CholeskyFactor, solveLower, solveUpper } from '../../numerics/cholesky.js';
import { addScaled, dot } from '../../numerics/vectors.js';
import { type CatchBlock, type Information, looseness } from './information.js';

/**
 * A matrix P for which P P' is near the inverse Hessian, so that a move of P u is about |u| standard errors long.
 * Along its broad directions the effort deviations follow, so as to keep the catches fitted. Held parameters stay put.
 */
export class Scaling {
  private constructor(
    private readonly information: Information,
    private readonly factor: CholeskyFactor,
  ) {}

  /** `ridge` is added to the curvature of each broad parameter. Undefined where the curvature is not finite. */
  static of(information: Information, ridge: number): Scaling | undefined {
    const size = information.broad.length;
    const damped = information.matrix.map((value, at) =>
      at % (size + 1) === 0 ? value * (1 + 1e-10) + ridge : value,
    );
    const factor = cholesky(damped, size);
    return factor && new Scaling(information, factor);
  }

  /** P u. */
  move(standardised: Float64Array): Float64Array {
    const { broad, monthly, precision, blocks } = this.information;
    const move = new Float64Array(standardised.length);
    const broadMove = Float64Array.from(broad, (index) => standardised[index]);
    solveUpper(this.factor, broadMove);
    broad.forEach((index, at) => (move[index] = broadMove[at]));
    for (const index of monthly) move[index] = standardised[index] / Math.sqrt(precision[index]);
    for (const block of blocks) {
      const { deviations, slopes } = block;
      const own = deviations.reduce((change, index, at) => change + slopes[at] * move[index], 0);
      const undone = own * shrinkage(block) + dot(block.broadSlopes, broadMove) / looseness(block);
      deviations.forEach((index, at) => (move[index] -= (undone * slopes[at]) / precision[index]));
    }
    return move;
  }

  /** P' g. */
  slopes(gradient: Float64Array): Float64Array {
    const { broad, monthly, precision, blocks } = this.information;
    const slopes = new Float64Array(gradient.length);
    const broadSlopes = Float64Array.from(broad, (index) => gradient[index]);
    for (const index of monthly) slopes[index] = gradient[index];
    for (const block of blocks) {
      const pull = block.deviations.reduce(
        (all, index, at) => all + (gradient[index] * block.slopes[at]) / precision[index],
        0,
      );
      addScaled(broadSlopes, broadSlopes, -pull / looseness(block), block.broadSlopes);
      block.deviations.forEach((index, at) => (slopes[index] -= pull * shrinkage(block) * block.slopes[at]));
    }
    for (const index of monthly) slopes[index] /= Math.sqrt(precision[index]);
    solveLower(this.factor, broadSlopes);
    broad.forEach((index, at) => (slopes[index] = broadSlopes[at]));
    return slopes;
  }

  /** What a Newton step promises to take off the objective. */
  gain(gradient: Float64Array): number {
    const slopes = this.slopes(gradient);
    return dot(slopes, slopes) / 2;
  }
}

/** c in (I + v v')^(-1/2) = I - c v v'. */
function shrinkage(block: CatchBlock): number {
  const root = Math.sqrt(looseness(block));
  return 1 / (root * (root + 1));
}
