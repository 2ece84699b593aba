import * as Plot from '@observablehq/plot';
import { range } from 'd3-array';
import type { LabelledCell } from '../labels.js';
import { shorten } from '../plain-text.js';
import { CHARACTER_WIDTH, LINE_HEIGHT, type SizedPlot } from './svg-figure.js';

const COLUMN_GAP = 26;
const TICK_HEIGHT = 22;
const MARGIN_RIGHT = 20;
const MARGIN_BOTTOM = 44;

/** Small multiples: a titled panel for each cell, all on the same scales. */
export interface PanelGrid {
  readonly panelWidth: number;
  /** Mark options that put each datum in the panel of its cell. */
  readonly facets: Record<'fx' | 'fy', (datum: { readonly scenario: number }) => number | undefined>;
  /** The whole grid, given the scales and marks of its panels. */
  plot(options: Plot.PlotOptions): SizedPlot;
}

export function panelGrid(
  cells: readonly LabelledCell[],
  panelHeight: number,
  marginLeft: number,
): PanelGrid {
  const columns = [5, 6, 9].includes(cells.length) ? 3 : Math.min(cells.length, 4);
  const rows = Math.ceil(cells.length / columns);
  const width = columns === 1 ? 720 : 1040;
  const panelWidth = (width - marginLeft - MARGIN_RIGHT - (columns - 1) * COLUMN_GAP) / columns;
  const titleLines = Math.max(...cells.map((cell) => panelTitle(cell).length));
  const titleHeight = 12 + LINE_HEIGHT * titleLines;
  const rowGap = TICK_HEIGHT + titleHeight;
  const places = new Map(cells.map(({ scenario }, i) => [scenario, [i % columns, Math.floor(i / columns)]]));
  const facets: PanelGrid['facets'] = {
    fx: ({ scenario }) => places.get(scenario)?.[0],
    fy: ({ scenario }) => places.get(scenario)?.[1],
  };
  const titles = range(titleLines).map((line) =>
    Plot.text(cells, {
      ...facets,
      text: (cell: LabelledCell) =>
        shorten(panelTitle(cell).at(line) ?? '', Math.floor((panelWidth + MARGIN_RIGHT) / CHARACTER_WIDTH)),
      frameAnchor: 'top-left',
      dy: LINE_HEIGHT * (line - titleLines),
      fontWeight: line === 0 ? 'bold' : undefined,
    }),
  );
  const band = (count: number, size: number, gap: number): Plot.ScaleOptions => ({
    domain: range(count),
    axis: null,
    paddingInner: gap / (size + gap),
    paddingOuter: 0,
  });
  return {
    panelWidth,
    facets,
    plot: ({ marks = [], ...scales }) => ({
      width,
      height: titleHeight + rows * panelHeight + (rows - 1) * rowGap + MARGIN_BOTTOM,
      marginTop: titleHeight,
      marginRight: MARGIN_RIGHT,
      marginBottom: MARGIN_BOTTOM,
      marginLeft,
      fx: band(columns, panelWidth, COLUMN_GAP),
      fy: band(rows, panelHeight, rowGap),
      ...scales,
      marks: [Plot.frame({ stroke: '#bbb' }), axisUnderEveryPanel(scales.x), titles, marks],
    }),
  };
}

/** Plot would label only the last row, which in a tall figure is out of sight. */
function axisUnderEveryPanel({ label, ticks, tickFormat }: Plot.ScaleOptions = {}): Plot.Markish {
  return Plot.axisX({
    label,
    ticks,
    tickFormat,
    labelAnchor: 'center',
    labelArrow: 'none',
    facetAnchor: null,
  });
}

function panelTitle({ scenario, settings }: LabelledCell): string[] {
  return settings.length === 0 ? [] : [`Cell ${scenario}`, ...settings];
}
