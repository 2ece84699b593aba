import * as Plot from '@observablehq/plot';
import { range } from 'd3-array';
import type { LabelledCell } from '../labels.js';
import { shorten } from '../plain-text.js';
import { panelGrid } from './panel-grid.js';
import { clampTo, type PercentAxis } from './percent-axis.js';
import type { Point } from './points.js';
import type { SeriesStyle } from './series-style.js';
import { CHARACTER_WIDTH, type SizedPlot } from './svg-figure.js';

/** A panel for each cell, a strip in it for each labelled quantity, and a point and bar for each style. */
export function quantityPanels(
  points: readonly Point[],
  labels: ReadonlyMap<string, string>,
  cells: readonly LabelledCell[],
  styles: readonly SeriesStyle[],
  axis: PercentAxis,
): SizedPlot {
  const quantities = [...labels.keys()];
  const names = [...labels.values()].map((label) => shorten(label, 26));
  const stripHeight = Math.max(26, 7 * (styles.length + 1));
  const marginLeft = 20 + Math.ceil(CHARACTER_WIDTH * Math.max(...names.map((name) => name.length)));
  const grid = panelGrid(cells, stripHeight * quantities.length, marginLeft);

  const marks = styles.map(({ name, colour, symbol }, i) => {
    const own = points.filter((point) => point.name === name);
    const onAxis = (point: Point): boolean => clampTo(axis, point.value) === point.value;
    const at = {
      ...grid.facets,
      y: (point: Point) => quantities.indexOf(point.quantity) + (i + 1) / (styles.length + 1),
    };
    return [
      Plot.ruleY(own, {
        ...at,
        x1: (point: Point) => clampTo(axis, point.low),
        x2: (point: Point) => clampTo(axis, point.high),
        stroke: colour,
        strokeWidth: 1.5,
      }),
      Plot.dot(own.filter(onAxis), { ...at, x: 'value', fill: colour, symbol, r: 3 }),
      Plot.text(
        own.filter((point) => !onAxis(point)),
        {
          ...at,
          x: (point: Point) => clampTo(axis, point.value),
          text: (point: Point) => (point.value > 0 ? '→' : '←'),
          fontSize: 14,
          stroke: colour,
          strokeWidth: 0.6,
          fill: colour,
        },
      ),
    ];
  });

  return grid.plot({
    x: {
      label: axis.label,
      inset: 7,
      grid: true,
      ...axis.scale(36 / grid.panelWidth),
    },
    y: {
      label: null,
      domain: [quantities.length, 0],
      ticks: range(0.5, quantities.length),
      tickFormat: (middle: number) => names[Math.floor(middle)],
      tickSize: 0,
    },
    marks: [
      Plot.ruleY(range(1, quantities.length), { stroke: '#ddd' }),
      Plot.ruleX([axis.reference], { stroke: '#555' }),
      marks,
    ],
  });
}
