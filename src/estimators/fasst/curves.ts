// Curves over length and over the year, as functions of parameters.
import { range } from 'd3-array';
import type { Variable } from '../../numerics/tape.js';
import { add, divide, exp, multiply, subtract } from '../../numerics/tape-arithmetic.js';
import { type SettingPath, settingError } from '../../settings/input-error.js';
import { atCentres } from '../../transport/length-grid.js';
import { type Context, PHASES } from './context.js';
import { type Band, banded, clipped, joined, mapped, scaled } from './operations.js';
import type { LengthCurve, ParameterSetting } from './parameter-settings.js';
import { required, type Scalar } from './parameters.js';
import type { LengthWalk, Wave } from './settings.js';

/** A constant or a curve, by cell. */
export function curveByCell(
  context: Context,
  path: SettingPath,
  curve: number | LengthCurve,
  phase: number,
): Variable {
  const { tape, parameters, layout } = context;
  const { grid, top } = layout;
  if (typeof curve === 'number') return tape.constant(new Float64Array(grid.cells).fill(curve));
  const centres = atCentres(grid, (centre) => centre);
  const lengths = tape.constant(centres);
  const size = (key: string, setting?: ParameterSetting): Scalar =>
    parameters.scalar([...path, key], setting, {
      phase,
      bounds: (start) => [start / 10, Math.max(start, top) * 2],
    });
  switch (curve.type) {
    case 'logistic': {
      const [half, most] = [size('l50', curve.l50), size('l95', curve.l95)];
      if (half.start === most.start) throw settingError(path, 'the 50% and 95% points must differ');
      return mapped(
        tape,
        divide(tape, subtract(tape, lengths, half), subtract(tape, most, half)),
        (distance) => 1 / (1 + Math.exp(-Math.log(19) * distance)),
        (_, share) => Math.log(19) * share * (1 - share),
      );
    }
    case 'dome': {
      const beyond = subtract(tape, lengths, size('peakLength', curve.peakLength));
      const bell = (side: Variable, sd: Variable): Variable =>
        mapped(
          tape,
          divide(tape, side, sd),
          (distance) => Math.exp(-0.5 * distance * distance),
          (distance, height) => -distance * height,
        );
      // Each bell is 1 on the other side of the peak.
      const left = bell(clipped(tape, beyond, -Infinity, 0), size('leftSd', curve.leftSd));
      const right = bell(clipped(tape, beyond, 0), size('rightSd', curve.rightSd));
      const final = parameters.scalar([...path, 'final'], curve.final, {
        phase: Math.max(phase, PHASES.rates),
        fixed: 0,
        bounds: (start) => [start / 1000, 1],
      });
      const fallen = multiply(tape, final, subtract(tape, tape.constant(1), right));
      return multiply(tape, left, add(tape, right, fallen));
    }
    case 'knife-edge':
      return knifeEdge(context, size('length', curve.length));
    case 'table': {
      const values = curve.values.map((value, at) =>
        parameters.scalar([...path, 'values', at], value, { phase }),
      );
      return banded(
        tape,
        Array.from(centres, (centre) => between(curve.lengths, centre)),
        joined(tape, values),
      );
    }
  }
}

/** The share of each cell above a length, which gives that length a slope. */
export function knifeEdge({ tape, layout: { grid } }: Context, edge: Variable): Variable {
  const upperFaces = tape.constant(atCentres(grid, (centre) => centre + grid.width / 2));
  return clipped(tape, scaled(tape, subtract(tape, upperFaces, edge), 1 / grid.width), 0, 1);
}

/** Linear between the knots, and flat beyond them. */
function between(knots: readonly number[], length: number): Band {
  const next = knots.findIndex((knot) => knot > length);
  if (next <= 0) return { first: next === 0 ? 0 : knots.length - 1, weights: Float64Array.of(1) };
  const share = (length - knots[next - 1]) / (knots[next] - knots[next - 1]);
  return { first: next - 1, weights: Float64Array.of(1 - share, share) };
}

/** offset + cos(2 pi (month - peakMonth)/period), for January to December. */
export function waveByMonth({ tape, parameters }: Context, path: SettingPath, wave: Wave): Variable {
  const { period = 12 } = wave;
  const usual = { phase: PHASES.rates, isLinear: true };
  const peak = parameters.scalar([...path, 'peakMonth'], wave.peakMonth, {
    ...usual,
    bounds: (start) => [start - period, start + period],
  });
  const offset = parameters.scalar([...path, 'offset'], wave.offset, {
    ...usual,
    fixed: 0,
    bounds: () => [-1, 1],
  });
  const angles = scaled(tape, subtract(tape, tape.constant(range(1, 13)), peak), (2 * Math.PI) / period);
  return add(
    tape,
    offset,
    mapped(tape, angles, Math.cos, (angle) => -Math.sin(angle)),
  );
}

/** exp of a walk whose named steps are deviations, at positions counted in steps. It is 1 at position 0. */
export function walkAt(
  { tape, parameters }: Context,
  positions: readonly number[],
  nameOf: (step: number) => string,
  component: 'catchability' | 'naturalMortality',
  { sd, biasCorrection = true, phase = PHASES.drift }: Omit<LengthWalk, 'step'> & { sd: number },
): Variable {
  const count = Math.ceil(Math.max(...positions));
  const { values } = parameters.deviate(range(count).map(nameOf), { component, sd, phase });
  const rows = positions.map((position) => ({
    first: 0,
    weights: Float64Array.from(range(Math.ceil(position)), (step) => Math.min(1, position - step)),
  }));
  const drift = positions.map((position) => (biasCorrection ? (-position * sd ** 2) / 2 : 0));
  return exp(tape, add(tape, banded(tape, rows, values), tape.constant(drift)));
}

/** Multipliers by cell. They start from 1 at the length of recruitment, which fixes their scale. */
export function lengthWalk(
  context: Context,
  path: SettingPath,
  walk: LengthWalk | undefined,
  component: 'catchability' | 'naturalMortality',
  label = '',
): Variable | undefined {
  if (!walk) return undefined;
  const sd = required(walk.sd, [...path, 'sd']);
  if (sd === 0) return undefined;
  const { grid } = context.layout;
  const { step = 10 } = walk;
  const anchor = context.settings.recruitment?.length ?? grid.from;
  const positions = [...atCentres(grid, (length) => Math.max(0, length - anchor) / step)];
  return walkAt(context, positions, (at) => `${path.join('.')}${label} ${at + 1}`, component, {
    ...walk,
    sd,
  });
}
