import { cross, range } from 'd3-array';
import { dispersionAt, growthRate } from '../../biology/generalised-growth.js';
import type { Tape, Variable } from '../../numerics/tape.js';
import { add, divide, multiply, subtract } from '../../numerics/tape-arithmetic.js';
import { sharesOf } from '../../numerics/vectors.js';
import { type SettingPath, settingError } from '../../settings/input-error.js';
import { valueAt } from '../../settings/tree.js';
import { atFaces } from '../../transport/length-grid.js';
import { type Context, PHASES } from './context.js';
import { clipped, power, product, scaled } from './operations.js';
import type { ParameterSetting } from './parameter-settings.js';
import type { Scalar, Usual } from './parameters.js';
import type { GrowthSettings } from './settings.js';

export interface Growth {
  readonly linf: Scalar;
  readonly k: Scalar;
  readonly anabolicExponent: Scalar;
  readonly catabolicExponent: Scalar;
  readonly perGrowth: Scalar;
  readonly constant: Scalar;
  readonly season?: readonly number[];
}

/** As the transport's Substeps, with weights that depend on parameters and a count that does not. */
export interface Sweeps {
  readonly count: number;
  readonly weights: Variable;
}

export type LengthSweeps = Readonly<Record<'growth' | 'dispersion', Sweeps>>;

const MOST_SUBSTEPS = 200;

/** Each zone's growth, and the stock's Linf. A parameter of the stock exists only if something uses it. */
export function growthOf(context: Context): { byZone: Growth[]; linf: () => Scalar } {
  const { parameters, settings, layout } = context;
  const { grid, top } = layout;
  const shared = new Map<string, Scalar>();
  const scalar = (keys: readonly string[], usual: Usual, place?: string): Scalar => {
    const own = ['zones', place ?? '', 'growth', ...keys];
    const path = valueAt(settings, own) === undefined ? ['growth', ...keys] : own;
    const key = JSON.stringify(path);
    const found =
      shared.get(key) ??
      parameters.scalar(path, valueAt(settings, path) as ParameterSetting | undefined, usual);
    shared.set(key, found);
    if (keys[0] === 'linf' && (found.range[1] >= top || found.range[0] <= grid.from + grid.width))
      throw settingError(
        path,
        `it and its bounds must lie above the grid's first cell and below its top, ${top}`,
      );
    return found;
  };
  // Upper bounds set the substeps, and with them the cost of a fit, so they are not generous.
  const linf = (place?: string): Scalar =>
    scalar(['linf'], { phase: PHASES.sizes, bounds: (start) => [start / 2, top - grid.width / 2] }, place);
  const exponent = (fixed: number): Usual => ({
    phase: PHASES.rates,
    fixed,
    isLinear: true,
    bounds: (start) => [start - 0.4, start + 0.4],
  });
  const spread: Usual = { phase: PHASES.rates, fixed: 0, bounds: (start) => [start / 100, start * 4] };
  const byZone = layout.zones.map(({ places: [place] }) => {
    const own: GrowthSettings | undefined = settings.zones?.[place]?.growth;
    const growth = {
      linf: linf(place),
      k: scalar(['k'], { phase: PHASES.sizes, bounds: (start) => [start / 5, start * 2] }, place),
      anabolicExponent: scalar(['anabolicExponent'], exponent(2), place),
      catabolicExponent: scalar(['catabolicExponent'], exponent(3), place),
      perGrowth: scalar(['dispersion', 'perGrowth'], spread, place),
      constant: scalar(['dispersion', 'constant'], spread, place),
      season: own?.season ?? settings.growth?.season,
    };
    checkExponents(growth, grid.from, own ? ['zones', place, 'growth'] : ['growth']);
    return growth;
  });
  return { byZone, linf };
}

function checkExponents(
  { anabolicExponent, catabolicExponent }: Growth,
  birth: number,
  path: SettingPath,
): void {
  if (anabolicExponent.range[1] >= catabolicExponent.range[0])
    throw settingError(path, 'anabolicExponent must stay below catabolicExponent, within their bounds too');
  if (birth === 0 && anabolicExponent.range.some((end) => end !== 2))
    throw settingError(
      path,
      'an anabolicExponent other than 2 needs a length at birth above zero, as grid.from',
    );
}

/** gamma = k Linf (x^(chi-2) - x^(m-2)) per year, with x = l/Linf. */
export function growthRates(tape: Tape, growth: Growth, lengths: Variable): Variable {
  const relative = divide(tape, lengths, growth.linf);
  const [gain, loss] = [growth.anabolicExponent, growth.catabolicExponent].map((exponent) =>
    power(tape, relative, subtract(tape, exponent, tape.constant(2))),
  );
  return product(tape, subtract(tape, gain, loss), growth.k, growth.linf);
}

/** For January to December. Counts of substeps suit the fastest rates within the bounds, so the objective has no jumps. */
export function sweepsByMonth({ tape, layout }: Context, growth: Growth): LengthSweeps[] {
  const { grid, stepper } = layout;
  const faces = atFaces(grid, (length) => length);
  const rates = growthRates(tape, growth, tape.constant(faces));
  const fastest = faces.map((length) => fastestRate(growth, length));
  const widest = { perGrowth: growth.perGrowth.range[1], constant: growth.constant.range[1] };
  const atPace = (pace: number): LengthSweeps => {
    const paced = scaled(tape, rates, pace);
    const dispersion = add(tape, multiply(tape, growth.perGrowth, clipped(tape, paced, 0)), growth.constant);
    const counts = stepper.lengthChange(
      fastest.map((rate) => pace * rate),
      fastest.map((rate) => dispersionAt(widest, pace * rate)),
    );
    const sweeps = (operator: keyof LengthSweeps, values: Variable, cell: number): Sweeps => {
      const { count } = counts[operator];
      if (count > MOST_SUBSTEPS) {
        throw settingError(
          ['grid', 'width'],
          `${operator} at its bounds would need over ${MOST_SUBSTEPS} substeps a month; widen the cells or narrow the bounds`,
        );
      }
      const scale = stepper.duration / (stepper.parts[operator] * Math.max(1, count) * cell);
      // No fish leave through the ends.
      const factors = faces.map((_, face) => (face === 0 || face === grid.cells ? 0 : scale));
      return { count, weights: scaled(tape, values, factors) };
    };
    return {
      growth: sweeps('growth', paced, grid.width),
      dispersion: sweeps('dispersion', dispersion, grid.width ** 2),
    };
  };
  return growth.season
    ? sharesOf(growth.season).map((share) => atPace(12 * share))
    : new Array<LengthSweeps>(12).fill(atPace(1));
}

/** The largest speed of growth or shrinkage at a length, over a lattice of the bounds. */
function fastestRate(growth: Growth, length: number): number {
  const [least, most] = growth.linf.range;
  const linfs = range(9).map((step) => least + ((most - least) * step) / 8);
  const exponents = cross(growth.anabolicExponent.range, growth.catabolicExponent.range);
  return Math.max(
    ...cross(linfs, exponents, (linf, [anabolicExponent, catabolicExponent]) =>
      Math.abs(growthRate({ linf, k: growth.k.range[1], anabolicExponent, catabolicExponent }, length)),
    ),
  );
}
