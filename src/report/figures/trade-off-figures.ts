import * as Plot from '@observablehq/plot';
import { max } from 'd3-array';
import type { PerformanceRow } from '../../harness/management-results.js';
import { formatNumber } from '../format-number.js';
import { inWindow, type View, windowLabel } from '../management/views.js';
import { titledGrid } from './panel-grid.js';
import type { SeriesStyle } from './series-style.js';
import type { Figure } from './svg-figure.js';

const WINDOW_LIMIT = 6;

/** Shares to set against the mean catch. */
const COSTS = [
  { name: 'risk', statistic: 'risk1', label: 'Years with SSB below the limit (risk1, %)', better: 'left' },
  { name: 'status', statistic: 'pgk', label: 'Years in the Kobe green (pgk, %)', better: 'right' },
  { name: 'stability', statistic: 'aav', label: 'Yearly change in catch (aav, %)', better: 'left' },
] as const;

/** A value and two Monte Carlo standard errors each way, within what it can be. */
interface Bar {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

interface TradeOff {
  readonly procedure: string;
  readonly panel: number;
  readonly x: Bar;
  readonly y: Bar;
}

function barOf(row: PerformanceRow | undefined, scale: number, most: number): Bar | undefined {
  if (!row || row.estimate === null) return undefined;
  const [value, reach] = [scale * row.estimate, 2 * scale * (row.mcse ?? 0)];
  return { value, low: Math.max(value - reach, 0), high: Math.min(value + reach, most) };
}

/** Yield against risk, status and stability, with a panel for each window. */
export function tradeOffFigures(view: View, styles: readonly SeriesStyle[]): Map<string, Figure> {
  const windows = view.windows.slice(0, WINDOW_LIMIT);
  const grid = titledGrid<TradeOff>(
    windows.map((window) => [windowLabel(window)]),
    ({ panel }) => panel,
    280,
    66,
  );
  const figures = COSTS.flatMap(({ name, statistic, label, better }): [string, Figure][] => {
    const points = windows.flatMap((window, panel) =>
      view.procedures.flatMap((procedure): TradeOff[] => {
        const rows = inWindow(view.performance, window).filter((row) => row.procedure === procedure);
        const x = barOf(
          rows.find((row) => row.statistic === statistic),
          100,
          statistic === 'aav' ? Infinity : 100,
        );
        const y = barOf(
          rows.find((row) => row.statistic === 'mean_catch'),
          1,
          Infinity,
        );
        return x && y ? [{ procedure, panel, x, y }] : [];
      }),
    );
    if (points.length === 0) return [];
    const legend = styles.filter((style) => points.some(({ procedure }) => procedure === style.name));
    const absent =
      points.length < windows.length * styles.length ? ' A procedure with no value is not drawn.' : '';
    const axis = (key: 'x' | 'y'): Plot.ScaleOptions => ({
      domain: [0, max(points, (point) => point[key].high) || 1],
      ...{
        nice: true,
        inset: 10,
        grid: true,
        ticks: 6,
        tickFormat: formatNumber,
        labelAnchor: 'center',
        labelArrow: 'none',
      },
    });
    const plot = grid.plot({
      x: { ...axis('x'), label },
      y: { ...axis('y'), label: 'Mean catch (t)' },
      marks: legend.map((style) => marksOf(points, style, grid.facets)),
    });
    const note = `Up and to the ${better} is better. Bars reach two Monte Carlo standard errors each way.${absent}`;
    const title = `Yield against ${name}`;
    return [
      [
        `trade-off-${name}`,
        { title, note, legend: legend.map((style) => ({ ...style, dash: 'none' })), plot },
      ],
    ];
  });
  return new Map(figures);
}

function marksOf(
  points: readonly TradeOff[],
  { name, colour, symbol }: SeriesStyle,
  facets: Plot.MarkOptions,
): Plot.Markish {
  const own = points.filter(({ procedure }) => procedure === name);
  const of = (key: 'x' | 'y', part: keyof Bar) => (point: TradeOff) => point[key][part];
  const bar = { ...facets, stroke: colour, strokeWidth: 1.5 };
  return [
    Plot.ruleY(own, { ...bar, y: of('y', 'value'), x1: of('x', 'low'), x2: of('x', 'high') }),
    Plot.ruleX(own, { ...bar, x: of('x', 'value'), y1: of('y', 'low'), y2: of('y', 'high') }),
    Plot.dot(own, {
      ...facets,
      x: of('x', 'value'),
      y: of('y', 'value'),
      symbol,
      r: 5,
      fill: colour,
      stroke: '#000',
      strokeWidth: 0.6,
    }),
  ];
}
