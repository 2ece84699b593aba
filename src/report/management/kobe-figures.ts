import { groups, max } from 'd3-array';
import { HISTORY } from '../../harness/cell-loops.js';
import type { BandRow } from '../../harness/management-results.js';
import type { SeriesStyle } from '../figures/series-style.js';
import { plural } from '../format-number.js';
import { type Content, markup } from '../markup.js';
import { type Axis, edgeNote, isOn, valueAxis } from '../panels/axis.js';
import {
  bandOutline,
  crossMark,
  fill,
  type Frame,
  layer,
  outline,
  type Place,
  type Spread,
  stamps,
  stroke,
} from '../panels/marks.js';
import type { PanelFigure } from '../panels/panel-figure.js';
import type { Panel } from '../panels/panel.js';
import { titleIn, type View } from './views.js';

/** A collapse can take F/FMSY to many times this, which would flatten what happens near 1. */
export const MOST_F_RATIO = 4;

const DOT = 'm-2 0a2 2 0 104 0a2 2 0 10-4 0';
const DIAMOND = 'm0-5l4 5-4 5-4-5z';

const NOTE =
  'The open circle is the median in the last year of history. Left of the upright line the stock is overfished, and ' +
  'above the level line there is overfishing, so the lower right is the green.';

/** The median and the 5th and 95th percentiles of replicates in one year. */
interface Status {
  readonly procedure: string;
  readonly year: number;
  readonly ssb: Spread;
  readonly f: Spread;
}

interface Kobe {
  readonly view: View;
  /** The last of the closed loop. */
  readonly year: number;
  readonly statuses: readonly Status[];
  readonly final: readonly Status[];
  /** The last year of history, if there is one. */
  readonly start: readonly Status[];
}

/** The last year, with a panel for each view. */
export function kobeFigures(views: readonly View[], styles: readonly SeriesStyle[]): PanelFigure[] {
  const kobes = views.flatMap(kobeOf);
  if (kobes.length === 0) return [];
  const plane = planeOf(kobes);
  const isCut = kobes.some(({ final }) =>
    final.some(({ ssb, f }) => !isOn(plane.x, ssb.high) || !isOn(plane.y, f.high)),
  );
  const panels = kobes.map(({ view, final, start }): Panel => ({
    ...{ ...plane, title: view.title, tags: { cell: view.scenario } },
    marks: (frame) => [
      styles.map((style) =>
        final
          .filter(({ procedure }) => procedure === style.name)
          .map(({ ssb, f }) =>
            layer(style.colour, { procedure: style.name }, crossMark(frame, ssb, f, style)),
          ),
      ),
      startMark(frame, start),
    ],
  }));
  const when = kobes.every(({ year }) => year === kobes[0].year) ? String(kobes[0].year) : 'the last year';
  const note = `Medians, with bars that hold 90% of replicates. ${NOTE}${edgeNote(isCut)}`;
  return [{ name: 'kobe', title: `Kobe plot for ${when}`, note, legend: styles, hasNoLines: true, panels }];
}

/** The last year of one view's replicates, with a panel for each procedure. */
export function kobeReplicateFigures(view: View): PanelFigure[] {
  return kobeOf(view).map((kobe) => {
    const { year, statuses, final, start } = kobe;
    const plane = planeOf([kobe]);
    const points = view.kobe.filter((point) => point.year === year);
    const panels = view.procedures.map((procedure): Panel => {
      const isOwn = (row: { readonly procedure: string }): boolean => row.procedure === procedure;
      const places = points.filter(isOwn).map(({ ssbSsbmsy, fFmsy }): Place => [ssbSsbmsy, fFmsy]);
      const beyond = places.filter(([x, y]) => !isOn(plane.x, x) || !isOn(plane.y, y)).length;
      return {
        ...plane,
        title: [procedure, ...(beyond > 0 ? [`${beyond} beyond the axes, drawn at the edge`] : [])],
        tags: { procedure },
        marks: (frame) => [
          layer('#0072b2', {}, fill(stamps(frame, places, DOT), 0.6)),
          layer('#000', {}, [
            stroke(outline(frame, [...start, ...statuses.filter(isOwn)].map(medianOf)), 1.2),
            fill(stamps(frame, final.filter(isOwn).map(medianOf), DIAMOND)),
          ]),
          startMark(frame, start),
        ],
      };
    });
    const count = plural(new Set(points.map(({ replicate }) => replicate)).size, 'replicate');
    return {
      name: `kobe-replicates-${view.scenario}`,
      title: titleIn(view, `Kobe plot for ${year} by procedure`),
      note: `Dots are ${count}. The line follows the median from year to year, to the diamond. ${NOTE}`,
      tags: { cell: view.scenario },
      legend: [],
      panels,
    };
  });
}

function kobeOf(view: View): Kobe[] {
  const spreadOf = ({ q05, q50, q95 }: BandRow): Spread => ({ value: q50, low: q05, high: q95 });
  const statuses = groups(view.bands, ({ procedure, year }) => `${year} ${procedure}`).flatMap(([, rows]) => {
    const [ssb, f] = ['ssb_ssbmsy', 'f_fmsy'].map((name) => rows.find(({ quantity }) => quantity === name));
    return ssb && f ? { procedure: ssb.procedure, year: ssb.year, ssb: spreadOf(ssb), f: spreadOf(f) } : [];
  });
  const year = max(statuses, (status) => (status.procedure === HISTORY ? null : status.year));
  if (year === undefined) return [];
  const start = statuses.filter(({ procedure }) => procedure === HISTORY).slice(-1);
  return [{ view, year, statuses, start, final: statuses.filter((status) => status.year === year) }];
}

/** Shared axes, and the customary colours kept pale. The lines between them say the same without colour. */
function planeOf(kobes: readonly Kobe[]): Pick<Panel, 'x' | 'y' | 'background'> {
  const axisOf = (label: string, key: 'ssb' | 'f', most: number): Axis => {
    const highest = kobes.flatMap(({ final, start }) =>
      [...final, ...start].map((status) => status[key].high),
    );
    const least = Math.max(
      2,
      ...kobes.flatMap(({ start }) => start.map((status) => 1.1 * status[key].value)),
    );
    return { ...valueAxis(label, highest, least, most), reference: 1 };
  };
  const quadrants = [
    ['#cdebdc', 1, Infinity, 0, 1],
    ['#fdf8cf', 0, 1, 0, 1],
    ['#fde7c6', 1, Infinity, 1, Infinity],
    ['#f2c0b8', 0, 1, 1, Infinity],
  ] as const;
  return {
    x: axisOf('SSB/SSBMSY', 'ssb', Infinity),
    y: axisOf('F/FMSY', 'f', MOST_F_RATIO),
    background: (frame) =>
      quadrants.map(([colour, left, right, low, high]) =>
        layer(
          colour,
          {},
          fill(
            bandOutline(frame, [
              [left, low, high],
              [right, low, high],
            ]),
          ),
        ),
      ),
  };
}

function medianOf({ ssb, f }: Status): Place {
  return [ssb.value, f.value];
}

function startMark({ x, y }: Frame, start: readonly Status[]): Content {
  return start.map(
    ({ ssb, f }) =>
      markup`<circle cx="${x(ssb.value).toFixed(1)}" cy="${y(f.value).toFixed(1)}" r="4" fill="#fff" stroke="#000"/>`,
  );
}
