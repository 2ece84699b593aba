import * as Plot from '@observablehq/plot';
import { extent, ticks } from 'd3-array';
import { formatNumber } from '../format-number.js';
import { seriesStyles, type SeriesStyle } from './series-style.js';
import type { SizedPlot } from './svg-figure.js';

export type Pair = readonly [x: number, y: number];

export const [BLUE, ORANGE] = seriesStyles(['', '']).map(({ colour }) => colour);
export const GREY = '#555';

/** One small plot. Two fit across the page. */
export function panel(
  x: Plot.ScaleOptions,
  y: Plot.ScaleOptions,
  marks: Plot.Markish[],
  rest: Plot.PlotOptions = {},
): SizedPlot {
  const axis = { labelAnchor: 'center', labelArrow: 'none', tickFormat: formatNumber, inset: 8 } as const;
  return {
    marginTop: 6,
    marginRight: 20,
    marginBottom: 40,
    marginLeft: 72,
    ...rest,
    width: 510,
    height: rest.height ?? 230,
    x: { ...axis, ...x },
    y: { ...axis, grid: true, ...y },
    marks: [Plot.frame({ stroke: '#bbb' }), marks],
  };
}

/** A scale whose ticks are whole numbers, such as years. */
export function wholeScale(label: string, values: readonly number[]): Plot.ScaleOptions {
  const [first = 0, last = 0] = extent(values);
  const domain = [Math.floor(first), Math.max(last, Math.floor(first) + 1)];
  return { label, domain, ticks: ticks(domain[0], domain[1], 7).filter(Number.isInteger) };
}

/** A month is placed at its middle. */
export function timeOf({ year, month }: { readonly year: number; readonly month?: number }): number {
  return month === undefined ? year : year + (month - 0.5) / 12;
}

/** A line as the legend shows it, with a symbol on the marked points. */
export function styledLine(
  { colour, dash, symbol }: SeriesStyle,
  points: readonly Pair[],
  marked = points,
): Plot.Markish {
  return [
    Plot.line(points, { stroke: colour, strokeDasharray: dash, strokeLinecap: 'butt' }),
    Plot.dot(marked, { fill: colour, symbol, r: 3 }),
  ];
}
