import { extent, max, median, nice, range, ticks } from 'd3-array';
import { formatNumber } from '../format-number.js';

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

export interface Axis {
  readonly label: string;
  readonly limits: readonly [number, number];
  /** Where to rule a line: the value of a faultless estimator, or a target. */
  readonly reference?: number;
  /** Ticks at least `spacing` apart, as a share of the axis. */
  readonly ticks: (spacing: number) => number[];
  readonly format: (value: number) => string;
  /** Absent for a linear axis. */
  readonly warp?: (value: number) => number;
}

export function linearAxis(label: string, low: number, high: number): Axis {
  // Six digits would run into the axis's label.
  const isLarge = Math.max(-low, high) >= 1e5;
  return {
    label,
    limits: [low, high],
    ticks: (spacing) => ticks(low, high, Math.max(2, Math.floor(0.7 / spacing))),
    format: (value) => (isLarge ? COMPACT.format(value) : formatNumber(value)).replace(/^-/, '−'),
  };
}

export function yearAxis(years: readonly number[]): Axis {
  const [first = 0, last = 0] = extent(years);
  const axis = first < last ? linearAxis('Year', first, last) : linearAxis('Year', first - 0.5, last + 0.5);
  return { ...axis, ticks: (spacing) => axis.ticks(spacing).filter(Number.isInteger) };
}

/** A place for each of some consecutive cells. */
export function cellAxis(first: number, last: number): Axis {
  return { ...linearAxis('Cell', first - 0.5, last + 0.5), ticks: () => range(first, last + 1) };
}

/** How far an axis may reach, in multiples of the typical procedure's highest value. */
const REACH = 2.5;

/** From zero, and long enough for every procedure's highest value, unless one collapse would flatten all the rest. */
export function valueAxis(label: string, highest: readonly number[], least: number, most = Infinity): Axis {
  const typical = median(highest.filter((value) => value > 0)) ?? 0;
  const [, top] = nice(0, Math.max(Math.min(max(highest) ?? 0, REACH * typical, most), least) || 1, 10);
  return linearAxis(label, 0, top);
}

export function isOn({ limits: [low, high] }: Axis, value: number): boolean {
  return value >= low && value <= high;
}

/** From 0 to 1. A value beyond the axis is at its end. */
export function shareAlong({ limits: [low, high], warp = (value) => value }: Axis, value: number): number {
  return (warp(Math.min(Math.max(value, low), high)) - warp(low)) / (warp(high) - warp(low));
}

export function edgeNote(isCut: boolean): string {
  return isCut ? ' Values beyond an axis are drawn at its edge.' : '';
}
