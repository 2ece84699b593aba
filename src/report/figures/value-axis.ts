import type { ScaleOptions } from '@observablehq/plot';
import { max, median, nice } from 'd3-array';
import { formatNumber } from '../format-number.js';

/** An axis from zero. */
export interface ValueAxis {
  readonly top: number;
  readonly scale: ScaleOptions;
  readonly clamp: (value: number) => number;
}

/** How far an axis may reach, in multiples of the typical procedure's highest value. */
const REACH = 2.5;

/** A collapse can take F/FMSY to many times this, which would flatten what happens near 1. */
export const MOST_F_RATIO = 4;

/** Long enough for every procedure's highest value, unless one collapse would flatten all the rest. */
export function valueAxis(
  label: string,
  highest: readonly number[],
  least: number,
  most = Infinity,
): ValueAxis {
  const typical = median(highest.filter((value) => value > 0)) ?? 0;
  const [, top] = nice(0, Math.max(Math.min(max(highest) ?? 0, REACH * typical, most), least) || 1, 10);
  return {
    top,
    scale: {
      label,
      domain: [0, top],
      ticks: 5,
      tickFormat: formatNumber,
      labelAnchor: 'center',
      labelArrow: 'none',
    },
    clamp: (value) => Math.min(value, top),
  };
}

export function edgeNote(isCut: boolean): string {
  return isCut ? ' Values beyond an axis are drawn at its edge.' : '';
}
