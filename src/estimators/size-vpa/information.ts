import { range } from 'd3-array';
import { cholesky, solveLower, solveUpper, type CholeskyFactor } from '../../numerics/cholesky.js';
import { unitVector } from '../../numerics/vectors.js';
import { settingError } from '../../settings/input-error.js';
import type { SparseMatrix } from './residuals.js';
import type { IndexSettings } from './settings.js';

const ASYMMETRY = 1e-6;

/** The factor of an index's information matrix H, which must suit its sizes and years. */
export function informationFactor(
  information: readonly (readonly number[])[],
  { sizes = {}, informationYears }: IndexSettings,
): CholeskyFactor {
  const years = informationYears ? informationYears[1] - informationYears[0] + 1 : 1;
  const size = years * Object.keys(sizes).length;
  if (information.length !== size || information.some((row) => row.length !== size)) {
    const each = informationYears ? 'size in each of informationYears' : 'size';
    throw settingError(['information'], `expected ${size} rows of ${size} values, one for each ${each}`);
  }
  const isSymmetric = information.every((row, i) =>
    row.every(
      (value, k) => Math.abs(value - information[k][i]) <= ASYMMETRY * Math.sqrt(row[i] * information[k][k]),
    ),
  );
  const factor = isSymmetric ? cholesky(new Float64Array(information.flat()), size) : undefined;
  if (!factor) throw settingError(['information'], 'expected a symmetric, positive definite matrix');
  return factor;
}

/** W for the rates that were observed. The others are dropped from the covariance, so they lend no information. */
export function whiteningOf(
  factor: CholeskyFactor,
  { sizes = {}, informationYears }: IndexSettings,
  observed: readonly { readonly year: number; readonly series: number }[],
): SparseMatrix {
  const covariance = range(factor.size).map((position) => {
    const column = unitVector(factor.size, position);
    solveLower(factor, column);
    solveUpper(factor, column);
    return column;
  });
  const sizeCount = Object.keys(sizes).length;
  const positions = observed.map(({ year, series }) => {
    if (!informationYears) return series;
    const [first, last] = informationYears;
    if (year < first || year > last)
      throw settingError(['informationYears'], `does not cover the values of ${year}`);
    return (year - first) * sizeCount + series;
  });
  const all = range(observed.length);
  const blocks = informationYears
    ? [all]
    : [...new Set(observed.map(({ year }) => year))].map((year) =>
        all.filter((i) => observed[i].year === year),
      );

  // With a block's covariance L L', W is the inverse of L.
  return blocks.flatMap((block) => {
    const part = block.flatMap((i) => block.map((k) => covariance[positions[i]][positions[k]]));
    const root = cholesky(new Float64Array(part), block.length);
    if (!root) throw settingError(['information'], 'is too nearly singular to invert');
    return block.flatMap((observation, column) => {
      const weights = unitVector(block.length, column);
      solveLower(root, weights);
      return range(column, block.length).map((row) => [block[row], observation, weights[row]] as const);
    });
  });
}
