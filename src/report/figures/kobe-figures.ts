import * as Plot from '@observablehq/plot';
import { groups, max } from 'd3-array';
import { HISTORY } from '../../harness/cell-loops.js';
import type { BandRow, PointRow } from '../../harness/management-results.js';
import type { View } from '../management/views.js';
import { type Axes, quadrantNames, quadrants } from './kobe-quadrants.js';
import { procedureGrid } from './panel-grid.js';
import type { SeriesStyle } from './series-style.js';
import type { Figure } from './svg-figure.js';
import { edgeNote, MOST_F_RATIO, type ValueAxis, valueAxis } from './value-axis.js';

/** The spread of replicates in one year. */
interface Status {
  readonly procedure: string;
  readonly year: number;
  readonly ssb: BandRow;
  readonly f: BandRow;
}

interface Kobe {
  /** The last of the closed loop. */
  readonly year: number;
  readonly statuses: readonly Status[];
  readonly final: readonly Status[];
  /** The last year of history, if there is one. */
  readonly start: readonly Status[];
  readonly axes: Axes;
}

const START_NOTE = 'The open circle is the median in the last year of history.';

/** The last year of all procedures together, and then of each one's replicates. */
export function kobeFigures(view: View, styles: readonly SeriesStyle[]): Map<string, Figure> {
  const statuses = statusesOf(view.bands);
  const year = max(statuses, (status) => (status.procedure === HISTORY ? null : status.year));
  if (year === undefined) return new Map();
  const final = statuses.filter((status) => status.year === year);
  const history = statuses.filter(({ procedure }) => procedure === HISTORY);
  const start = history.slice(-1);
  const axisOf = (label: string, key: 'ssb' | 'f'): ValueAxis =>
    valueAxis(
      label,
      [...final, ...start].map((status) => status[key].q95),
      Math.max(2, ...start.map((status) => 1.1 * status[key].q50)),
      key === 'f' ? MOST_F_RATIO : Infinity,
    );
  const axes = { x: axisOf('SSB/SSBMSY', 'ssb'), y: axisOf('F/FMSY', 'f') };
  const kobe = { year, statuses, final, start, axes };
  return new Map([
    ['kobe', allProcedures(kobe, styles)],
    ['kobe-replicates', byProcedure(kobe, view)],
  ]);
}

function placesOn({ x, y }: Axes): {
  median: Record<'x' | 'y', (status: Status) => number>;
  scales: Record<'x' | 'y', Plot.ScaleOptions>;
  startMark: Plot.DotOptions;
} {
  const median = { x: ({ ssb }: Status) => x.clamp(ssb.q50), y: ({ f }: Status) => y.clamp(f.q50) };
  const scales = { x: { ...x.scale, inset: 6 }, y: { ...y.scale, inset: 6 } };
  return { median, scales, startMark: { ...median, r: 4, fill: '#fff', stroke: '#000' } };
}

function allProcedures({ year, final, start, axes }: Kobe, styles: readonly SeriesStyle[]): Figure {
  const { x, y } = axes;
  const { median, scales, startMark } = placesOn(axes);
  const crosses = styles.map(({ name, colour, symbol }) => {
    const own = final.filter(({ procedure }) => procedure === name);
    const bar = { stroke: colour, strokeWidth: 1.5 };
    return {
      bars: [
        Plot.ruleY(own, {
          ...bar,
          y: median.y,
          x1: ({ ssb }: Status) => x.clamp(ssb.q05),
          x2: ({ ssb }: Status) => x.clamp(ssb.q95),
        }),
        Plot.ruleX(own, {
          ...bar,
          x: median.x,
          y1: ({ f }: Status) => y.clamp(f.q05),
          y2: ({ f }: Status) => y.clamp(f.q95),
        }),
      ],
      dot: Plot.dot(own, { ...median, symbol, r: 6, fill: colour, stroke: '#000', strokeWidth: 0.7 }),
    };
  });
  return {
    title: `Kobe plot for ${year}`,
    note: `Medians, with bars that hold 90% of replicates. ${START_NOTE}${edgeNote(final.some(({ ssb, f }) => ssb.q95 > x.top || f.q95 > y.top))}`,
    legend: styles.map((style) => ({ ...style, dash: 'none' })),
    plot: {
      ...{ width: 720, height: 500, marginLeft: 56, marginBottom: 44, ...scales },
      marks: [
        quadrants(axes),
        crosses.map(({ bars }) => bars),
        Plot.dot(start, startMark),
        crosses.map(({ dot }) => dot),
        quadrantNames(),
      ],
    },
  };
}

function byProcedure({ year, statuses, final, start, axes }: Kobe, view: View): Figure {
  const { x, y } = axes;
  const { median, scales, startMark } = placesOn(axes);
  const grid = procedureGrid(view.procedures, 200, 56);
  const tracks = view.procedures.flatMap((procedure) => [
    ...start.map((status) => ({ ...status, procedure })),
    ...statuses.filter((status) => status.procedure === procedure),
  ]);
  const points = view.kobe.filter(
    (point) => point.year === year && view.procedures.includes(point.procedure),
  );
  const beyond = groups(
    points.filter(({ ssbSsbmsy, fFmsy }) => ssbSsbmsy > x.top || fFmsy > y.top),
    ({ procedure }) => procedure,
  ).map(([procedure, { length }]) => ({ procedure, text: `${length} beyond the axes` }));
  const count = new Set(points.map(({ replicate }) => replicate)).size;
  return {
    title: `Kobe plot for ${year}, by procedure`,
    note:
      `Dots are ${count} replicates. The line follows the median from year to year, to the diamond. ${START_NOTE}` +
      edgeNote(beyond.length > 0),
    legend: [],
    plot: grid.plot({
      ...scales,
      marks: [
        quadrants(axes),
        Plot.dot(points, {
          ...{ ...grid.facets, r: 2, fill: '#0072b2', fillOpacity: 0.55 },
          x: (point: PointRow) => x.clamp(point.ssbSsbmsy),
          y: (point: PointRow) => y.clamp(point.fFmsy),
        }),
        Plot.text(beyond, { ...grid.facets, text: 'text', frameAnchor: 'top-right', dx: -10, dy: 12 }),
        Plot.line(tracks, { ...grid.facets, ...median, strokeWidth: 1.2 }),
        Plot.dot(start, startMark),
        Plot.dot(final, {
          ...grid.facets,
          ...median,
          symbol: 'diamond',
          r: 4.5,
          fill: '#000',
          stroke: '#fff',
          strokeWidth: 0.8,
        }),
      ],
    }),
  };
}

function statusesOf(bands: readonly BandRow[]): Status[] {
  return groups(bands, ({ procedure, year }) => `${year} ${procedure}`).flatMap(([, rows]) => {
    const [ssb, f] = ['ssb_ssbmsy', 'f_fmsy'].map((name) => rows.find(({ quantity }) => quantity === name));
    return ssb && f ? { procedure: ssb.procedure, year: ssb.year, ssb, f } : [];
  });
}
