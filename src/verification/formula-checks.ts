import { seasonalWave } from '../biology/seasonal-wave.js';
import { mixtureNegativeLogDensity } from '../numerics/robust-mixture.js';
import { type Check, checksOf, ROUNDING } from './check.js';
import { totalOf } from './distribution.js';

const POINTS = 12_000;

/** The checks that no scheme enters. */
export function formulaChecks(): Check[] {
  return [...seasonChecks(), ...mixtureChecks()];
}

/** By the midpoint rule. */
function meanOver(from: number, to: number, value: (point: number) => number): number {
  const values = new Float64Array(POINTS).map((_, i) => value(from + ((i + 0.5) * (to - from)) / POINTS));
  return totalOf(values) / POINTS;
}

/** The cycle mean of (Y + sin)+. Its kinks hold the midpoint rule to the square of the step in phase. */
function seasonChecks(): Check[] {
  const compared = (offset: number): [number, number, number] => [
    meanOver(0, 12, (month) => Math.max(0, seasonalWave({ offset, period: 12, peakMonth: 3 }, month))),
    (offset * (Math.PI / 2 + Math.asin(offset)) + Math.sqrt(1 - offset ** 2)) / Math.PI,
    ((2 * Math.PI) / POINTS) ** 2,
  ];
  return checksOf('seasons', { 'mean at Y = 0': compared(0), 'mean at Y = 0.5': compared(0.5) });
}

function mixtureChecks(): Check[] {
  const [sd, outlierShare, outlierWidth] = [0.2, 0.05, 3];
  const cost = (value: number, share = outlierShare): number =>
    mixtureNegativeLogDensity({ sd, outlierShare: share, outlierWidth }, value);
  // x = tan(angle) makes the integrand smooth and periodic, and the midpoint rule exact to rounding.
  const moment = (power: number, share: number): number =>
    Math.PI *
    meanOver(-Math.PI / 2, Math.PI / 2, (angle) => {
      const value = Math.tan(angle);
      return value ** power * Math.exp(-cost(value, share)) * (1 + value ** 2);
    });
  const normalCost = (value: number): number => Math.log(sd * Math.sqrt(2 * Math.PI)) + (value / sd) ** 2 / 2;
  const exactCost = (value: number): number => {
    const width = outlierWidth * sd;
    const fatTailed = (Math.SQRT2 * width ** 3) / (Math.PI * (width ** 4 + value ** 4));
    return -Math.log((1 - outlierShare) * Math.exp(-normalCost(value)) + outlierShare * fatTailed);
  };
  return checksOf('mixture', {
    '-ln g(0)': [cost(0), exactCost(0), ROUNDING],
    '-ln g(0.2)': [cost(0.2), exactCost(0.2), ROUNDING],
    '-ln g(1)': [cost(1), exactCost(1), ROUNDING],
    '-ln g(1) without outliers': [cost(1, 0), normalCost(1), ROUNDING],
    integral: [moment(0, outlierShare), 1, ROUNDING],
    'variance of the outliers': [moment(2, 1), (outlierWidth * sd) ** 2, ROUNDING],
  });
}
