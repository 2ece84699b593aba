import * as Plot from '@observablehq/plot';
import { extent, group, range, ticks } from 'd3-array';
import type { LabelledCell } from '../labels.js';
import { panelGrid } from './panel-grid.js';
import { clampTo, type PercentAxis } from './percent-axis.js';
import type { Point } from './points.js';
import type { SeriesStyle } from './series-style.js';
import type { SizedPlot } from './svg-figure.js';

const MARKERS_PER_LINE = 3;

/** One series by year: a panel for each cell, and in it a line and band for each style. */
export function yearPanels(
  points: readonly Point[],
  cells: readonly LabelledCell[],
  styles: readonly SeriesStyle[],
  axis: PercentAxis,
): SizedPlot {
  const panelHeight = cells.length <= 2 ? 260 : 170;
  const grid = panelGrid(cells, panelHeight, 66);
  const [first = 0, last = 0] = extent(points, (point) => point.year);
  const markerStep = Math.ceil((last - first + 1) / MARKERS_PER_LINE);
  const at = { ...grid.facets, x: 'year' };

  const layers = styles.map(({ name, colour, symbol, dash }, i) => {
    const own = points.filter((point) => point.name === name);
    const lines = [...group(own, (point) => point.scenario).values()].map((line) =>
      everyYear(line, first, last),
    );
    const path = lines.flat();
    const onAxis = (point?: Point): boolean =>
      point !== undefined && clampTo(axis, point.value) === point.value;
    // Markers are staggered so that lines which coincide can be told apart. A lone year has no line, so gets one too.
    const offset = Math.floor((markerStep * (i + 0.5)) / styles.length);
    const marked = lines.flatMap((line) =>
      line.filter(
        (point, k) =>
          onAxis(point) && (k % markerStep === offset || !(onAxis(line[k - 1]) || onAxis(line[k + 1]))),
      ),
    );
    return {
      band: Plot.areaY(path, {
        ...at,
        y1: (point: Point) => clampTo(axis, point.low),
        y2: (point: Point) => clampTo(axis, point.high),
        fill: colour,
        fillOpacity: 0.18,
      }),
      line: [
        Plot.line(path, {
          ...at,
          y: (point: Point) => (onAxis(point) ? point.value : NaN),
          stroke: colour,
          strokeDasharray: dash,
          strokeLinecap: 'butt',
        }),
        Plot.dot(marked, { ...at, y: 'value', fill: colour, symbol, r: 3 }),
        Plot.text(
          own.filter((point) => !onAxis(point)),
          {
            ...at,
            y: (point: Point) => clampTo(axis, point.value),
            text: (point: Point) => (point.value > 0 ? '↑' : '↓'),
            fontSize: 14,
            stroke: colour,
            strokeWidth: 0.6,
            fill: colour,
          },
        ),
      ],
    };
  });

  const years = ticks(first, last, grid.panelWidth / 60).filter(Number.isInteger);
  return grid.plot({
    x: { label: 'Year', domain: [first, last], inset: 4, ticks: years, tickFormat: 'd' },
    y: {
      labelAnchor: 'center',
      labelArrow: 'none',
      label: axis.label,
      inset: 6,
      grid: true,
      ...axis.scale(20 / panelHeight),
    },
    marks: [
      layers.map((layer) => layer.band),
      Plot.ruleY([axis.reference], { stroke: '#555' }),
      layers.map((layer) => layer.line),
    ],
  });
}

/** A year with no estimate becomes NaN, which breaks the line there. */
function everyYear(line: readonly Point[], first: number, last: number): Point[] {
  const byYear = new Map(line.map((point) => [point.year, point]));
  return range(first, last + 1).map(
    (year) => byYear.get(year) ?? { ...line[0], year, value: NaN, low: NaN, high: NaN },
  );
}
