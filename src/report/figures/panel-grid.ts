import * as Plot from '@observablehq/plot';
import { range } from 'd3-array';
import type { LabelledCell } from '../labels.js';
import { shorten } from '../plain-text.js';
import { CHARACTER_WIDTH, LINE_HEIGHT, type SizedPlot } from './svg-figure.js';

const COLUMN_GAP = 26;
const TICK_HEIGHT = 22;
const MARGIN_RIGHT = 20;
const MARGIN_BOTTOM = 44;

/** Small multiples: titled panels, all on the same scales. */
export interface PanelGrid<Datum> {
  readonly panelWidth: number;
  /** Mark options that put each datum in its panel. */
  readonly facets: Record<'fx' | 'fy', (datum: Datum) => number | undefined>;
  /** The whole grid, given the scales and marks of its panels. */
  plot(options: Plot.PlotOptions): SizedPlot;
}

/** A panel for each cell. */
export function panelGrid(
  cells: readonly LabelledCell[],
  panelHeight: number,
  marginLeft: number,
): PanelGrid<{ readonly scenario: number }> {
  const panels = new Map(cells.map(({ scenario }, i) => [scenario, i]));
  return titledGrid(cells.map(panelTitle), ({ scenario }) => panels.get(scenario), panelHeight, marginLeft);
}

/** A panel for each procedure. */
export function procedureGrid(
  procedures: readonly string[],
  panelHeight: number,
  marginLeft: number,
): PanelGrid<{ readonly procedure: string }> {
  const titles = procedures.map((name) => [name]);
  return titledGrid(titles, ({ procedure }) => procedures.indexOf(procedure), panelHeight, marginLeft);
}

/** A panel for each title, which is a list of lines. */
export function titledGrid<Datum>(
  panelTitles: readonly (readonly string[])[],
  panelOf: (datum: Datum) => number | undefined,
  panelHeight: number,
  marginLeft: number,
): PanelGrid<Datum> {
  const count = panelTitles.length;
  const columns = [5, 6, 9].includes(count) ? 3 : Math.min(count, 4);
  const rows = Math.ceil(count / columns);
  const width = columns === 1 ? 720 : 1040;
  const panelWidth = (width - marginLeft - MARGIN_RIGHT - (columns - 1) * COLUMN_GAP) / columns;
  const titleLines = Math.max(...panelTitles.map((title) => title.length));
  const titleHeight = 12 + LINE_HEIGHT * titleLines;
  const rowGap = TICK_HEIGHT + titleHeight;
  const columnOf = (panel: number | undefined): number | undefined => panel && panel % columns;
  const rowOf = (panel: number | undefined): number | undefined => panel && Math.floor(panel / columns);
  const facets: PanelGrid<Datum>['facets'] = {
    fx: (datum) => columnOf(panelOf(datum)),
    fy: (datum) => rowOf(panelOf(datum)),
  };
  const titles = range(titleLines).map((line) =>
    Plot.text(range(count), {
      fx: columnOf,
      fy: rowOf,
      text: (panel: number) =>
        shorten(panelTitles[panel].at(line) ?? '', Math.floor((panelWidth + MARGIN_RIGHT) / CHARACTER_WIDTH)),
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
