import { MONTHS } from './calendar.js';
import type { Parameter } from './parameter.js';
import type { CurveName } from './settings.js';

/** ln s by step, with its derivatives in the curve's parameters, which come first in every point. */
export interface Selectivity {
  readonly size: number;
  readonly logs: Float64Array;
  /** `size` values for each step. */
  readonly slopes: Float64Array;
  /** A `size` by `size` lower triangle for each step. */
  readonly bends: Float64Array;
  update(point: Float64Array): void;
}

const LOG_19 = Math.log(19);

export function selectivityOf(curve: CurveName): Selectivity {
  const size = { flat: 0, logistic: 2, dome: 3 }[curve];
  const logs = new Float64Array(MONTHS);
  const slopes = new Float64Array(MONTHS * size);
  const bends = new Float64Array(MONTHS * size * size);

  /** s = 1/(1 + exp(-x)), with x = ln(19) (m - a50)/(a95 - a50). */
  function logistic(point: Float64Array): void {
    const steepness = LOG_19 * Math.exp(-point[1]);
    for (let step = 0; step < MONTHS; step++) {
      const x = steepness * (step + 1 - point[0]);
      const tail = Math.exp(-Math.abs(x));
      const unselected = (x > 0 ? tail : 1) / (1 + tail);
      const spread = tail / ((1 + tail) * (1 + tail));
      logs[step] = Math.min(x, 0) - Math.log1p(tail);
      slopes[2 * step] = -unselected * steepness;
      slopes[2 * step + 1] = -unselected * x;
      bends[4 * step] = -spread * steepness * steepness;
      bends[4 * step + 2] = (unselected - spread * x) * steepness;
      bends[4 * step + 3] = (unselected - spread * x) * x;
    }
  }

  /** s = exp(-z^2/2), with z = (m - peak)/sd and an sd for each side of the peak. */
  function dome(point: Float64Array): void {
    slopes.fill(0);
    bends.fill(0);
    for (let step = 0; step < MONTHS; step++) {
      const side = step + 1 < point[0] ? 1 : 2;
      const perSd = Math.exp(-point[side]);
      const z = (step + 1 - point[0]) * perSd;
      logs[step] = -(z * z) / 2;
      slopes[3 * step] = z * perSd;
      slopes[3 * step + side] = z * z;
      bends[9 * step] = -perSd * perSd;
      bends[9 * step + 3 * side] = -2 * z * perSd;
      bends[9 * step + 4 * side] = -2 * z * z;
    }
  }

  return { size, logs, slopes, bends, update: { flat: () => undefined, logistic, dome }[curve] };
}

const UNSEEN = 'the data do not show the curve. Try a wider window, another selectivity or a simpler model';

/** In months of the season, from 1. The curve starts out half way up at `half`, and at its top at `full`. */
export function curveParameters(curve: CurveName, half: number, full: number): Parameter[] {
  const position = (name: string, start: number, lower: number, upper: number): Parameter => ({
    name,
    start,
    lower,
    upper,
    meaning: UNSEEN,
  });
  const width = (name: string, start: number): Parameter =>
    position(`ln ${name}`, Math.log(start), Math.log(0.05), Math.log(50));
  const rise = Math.max(1, full - half);
  if (curve === 'flat') return [];
  return curve === 'logistic'
    ? [position('a50', half, -12, 36), width('(a95 - a50)', rise)]
    : [position('peak', full, -12, 36), width('left sd', rise), width('right sd', 3)];
}
