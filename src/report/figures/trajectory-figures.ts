import * as Plot from '@observablehq/plot';
import { extent, max, ticks } from 'd3-array';
import { HISTORY } from '../../harness/cell-loops.js';
import type { BandRow, DrawnQuantity, PointRow } from '../../harness/management-results.js';
import type { View } from '../management/views.js';
import { procedureGrid } from './panel-grid.js';
import type { SeriesStyle } from './series-style.js';
import type { Figure } from './svg-figure.js';
import { edgeNote, MOST_F_RATIO, valueAxis } from './value-axis.js';

interface Series {
  readonly quantity: DrawnQuantity;
  readonly field: 'ssbSsbmsy' | 'fFmsy' | 'catch';
  readonly label: string;
  readonly target?: number;
  readonly most?: number;
}

const SERIES: readonly Series[] = [
  { quantity: 'ssb_ssbmsy', field: 'ssbSsbmsy', label: 'SSB/SSBMSY', target: 1 },
  { quantity: 'f_fmsy', field: 'fFmsy', label: 'F/FMSY', target: 1, most: MOST_F_RATIO },
  { quantity: 'catch', field: 'catch', label: 'Catch (t)' },
];

const NOTE =
  'The thick line is the median, and the bands hold 50% and 90% of replicates. Thin lines are single replicates, ' +
  'the same in every panel. The procedure takes over at the dotted line.';

/** For each series, a panel for each procedure with the history before it. */
export function trajectoryFigures(view: View, styles: readonly SeriesStyle[]): Map<string, Figure> {
  if (view.bands.length === 0) return new Map();
  return new Map(
    SERIES.map((series) => [`trajectory-${series.quantity}`, trajectoryFigure(view, styles, series)]),
  );
}

function trajectoryFigure(
  view: View,
  styles: readonly SeriesStyle[],
  { quantity, field, label, target, most }: Series,
): Figure {
  const bands = view.bands.filter((row) => row.quantity === quantity);
  const grid = procedureGrid(view.procedures, 170, 66);
  const [first = 0, last = 0] = extent(view.bands, (row) => row.year);
  const lastHistorical = max(view.bands, (row) => (row.procedure === HISTORY ? row.year : null)) ?? first;
  const panels = styles.map(({ name, colour }) => {
    const inPanel = <Row extends BandRow | PointRow>(rows: readonly Row[]): Row[] =>
      rows
        .filter(({ procedure }) => procedure === HISTORY || procedure === name)
        .map((row) => ({ ...row, procedure: name }));
    const [own, examples] = [inPanel(bands), inPanel(view.examples)];
    const highest = max([...own.map((row) => row.q95), ...examples.map((row) => row[field])]) ?? 0;
    return { colour, own, examples, highest };
  });
  const axis = valueAxis(
    label,
    panels.map(({ highest }) => highest),
    1.5 * (target ?? 0),
    most,
  );
  const at = { ...grid.facets, x: 'year' };
  const y = (key: 'q05' | 'q25' | 'q50' | 'q75' | 'q95') => (row: BandRow) => axis.clamp(row[key]);
  const marks = panels.map(({ colour, own, examples }) => {
    const past = own.filter(({ year }) => year <= lastHistorical);
    const future = own.filter(({ year }) => year >= lastHistorical);
    const spread = (rows: readonly BandRow[], fill: string): Plot.Markish => [
      Plot.areaY(rows, { ...at, y1: y('q05'), y2: y('q95'), fill, fillOpacity: 0.18 }),
      Plot.areaY(rows, { ...at, y1: y('q25'), y2: y('q75'), fill, fillOpacity: 0.28 }),
      Plot.line(rows, { ...at, y: y('q50'), stroke: fill, strokeWidth: 2.2 }),
    ];
    return [
      spread(past, '#666'),
      spread(future, colour),
      Plot.line(examples, {
        ...at,
        y: (row: PointRow) => axis.clamp(row[field]),
        z: 'replicate',
        stroke: '#222',
        strokeWidth: 0.5,
      }),
    ];
  });
  const years = ticks(first, last, grid.panelWidth / 60).filter(Number.isInteger);
  return {
    title: `${label} by year`,
    note: NOTE + edgeNote(panels.some(({ highest }) => highest > axis.top)),
    legend: [],
    plot: grid.plot({
      x: { label: 'Year', domain: [first, last], ticks: years, tickFormat: 'd' },
      y: { ...axis.scale, grid: true, insetBottom: 3 },
      marks: [
        marks,
        Plot.ruleY(target === undefined ? [] : [target], { strokeDasharray: '5 3' }),
        Plot.ruleX([lastHistorical + 0.5], { strokeDasharray: '1 3' }),
      ],
    }),
  };
}
