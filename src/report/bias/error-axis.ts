import { extent, median, nice, range } from 'd3-array';
import { type Axis, linearAxis } from '../panels/axis.js';
import type { Point } from './points.js';

/** In multiples of the typical error: how far a linear axis may reach, and how far any may. */
const LINEAR_REACH = 8;
const LARGEST_REACH = 100;

/**
 * For values in per cent about zero. Linear, unless that would flatten the typical error. Then it is
 * logarithmic away from zero, and stops short of the wildest values.
 */
export function errorAxis(label: string, points: readonly Point[]): Axis {
  const typical = typicalError(points);
  const reach = Math.max(LARGEST_REACH * typical, 100);
  const [lowest = 0, highest = 0] = extent(points.flatMap((point) => [point.low, point.high]));
  const low = Math.max(Math.min(lowest, -typical / 2), -reach);
  const high = Math.min(Math.max(highest, typical / 2), reach);
  const linear = linearAxis(label, ...nice(low, high, 12));
  const axis = {
    ...linear,
    reference: 0,
    format: (value: number) => (value > 0 ? '+' : '') + linear.format(value),
  };
  if (Math.max(-low, high) <= LINEAR_REACH * typical) return axis;
  const warp = (value: number): number => Math.sign(value) * Math.log1p(Math.abs(value) / typical);
  return {
    ...axis,
    limits: [low, high],
    warp,
    ticks: (spacing) => logarithmicTicks(low, high, warp, spacing),
  };
}

/** The middle estimator's median size of error (of two, the smaller), and at least 1%. */
function typicalError(points: readonly Point[]): number {
  const sizes = [...new Set(points.map((point) => point.name))]
    .map((name) => median(points, (point) => (point.name === name ? Math.abs(point.value) : null)) ?? 0)
    .sort((a, b) => a - b);
  return Math.max(sizes.at(Math.floor((sizes.length - 1) / 2)) ?? 0, 1);
}

/** Powers of ten first, then fives and twos where there is room. */
function logarithmicTicks(
  low: number,
  high: number,
  position: (value: number) => number,
  spacing: number,
): number[] {
  const gap = spacing * (position(high) - position(low));
  const powers = range(Math.ceil(Math.log10(Math.max(-low, high))), -1, -1);
  const candidates = [1, 5, 2].flatMap((digit) =>
    powers.flatMap((power) => [digit * 10 ** power, -digit * 10 ** power]),
  );
  const chosen = [0];
  for (const value of candidates) {
    const hasRoom = chosen.every((other) => Math.abs(position(value) - position(other)) >= gap);
    if (hasRoom && value >= low && value <= high) chosen.push(value);
  }
  return chosen.sort((a, b) => a - b);
}
