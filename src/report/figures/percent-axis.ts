import type { ScaleOptions } from '@observablehq/plot';
import { extent, median, nice, range, ticks } from 'd3-array';
import type { Point } from './points.js';

/** An axis of values in per cent. */
export interface PercentAxis {
  readonly label: string;
  /** The value that a faultless estimator has. */
  readonly reference: number;
  readonly limits: readonly [number, number];
  /** What a reader must know about the scale, or empty. */
  readonly note: string;
  /** Plot's options, with ticks at least `spacing` apart as a share of the axis. */
  scale(spacing: number): ScaleOptions;
}

export const COVERAGE_AXIS: PercentAxis = {
  label: 'Coverage of 95% intervals (%)',
  reference: 95,
  limits: [0, 100],
  note: '',
  scale: () => ({ domain: [0, 100], ticks: [0, 25, 50, 75, 95] }),
};

/** In multiples of the typical error: how far a linear axis may reach, and how far any may. */
const LINEAR_REACH = 8;
const LARGEST_REACH = 100;

/**
 * Linear, unless that would flatten the typical error. Then it is logarithmic away from zero, and stops
 * short of the wildest values.
 */
export function errorAxis(points: readonly Point[]): PercentAxis {
  const typical = typicalError(points);
  const reach = Math.max(LARGEST_REACH * typical, 100);
  const [lowest = 0, highest = 0] = extent(points.flatMap((point) => [point.low, point.high]));
  const low = Math.max(Math.min(lowest, -typical / 2), -reach);
  const high = Math.min(Math.max(highest, typical / 2), reach);
  const common = { label: 'Median relative error (%)', reference: 0 };
  const tickFormat = (value: number): string =>
    (value > 0 ? '+' : value < 0 ? '−' : '') + String(Math.abs(value));

  if (Math.max(-low, high) <= LINEAR_REACH * typical) {
    const limits = nice(low, high, 12);
    const scale = (spacing: number): ScaleOptions => ({
      domain: limits,
      ticks: ticks(...limits, Math.floor(0.7 / spacing)),
      tickFormat,
    });
    return { ...common, limits, note: '', scale };
  }
  const cut = points.some((point) => point.value < low || point.value > high);
  return {
    ...common,
    limits: [low, high],
    note: `The axis is logarithmic away from zero.${cut ? ' Arrows mark values beyond its end.' : ''}`,
    scale: (spacing) => ({
      type: 'symlog',
      constant: typical,
      domain: [low, high],
      ticks: logarithmicTicks(low, high, typical, spacing),
      tickFormat,
    }),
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
function logarithmicTicks(low: number, high: number, constant: number, spacing: number): number[] {
  const position = (value: number): number => Math.sign(value) * Math.log1p(Math.abs(value) / constant);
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

export function clampTo({ limits: [low, high] }: PercentAxis, value: number): number {
  return Math.min(Math.max(value, low), high);
}
