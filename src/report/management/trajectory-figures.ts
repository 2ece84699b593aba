import { max } from 'd3-array';
import { HISTORY } from '../../harness/cell-loops.js';
import type { BandRow, DrawnQuantity } from '../../harness/management-results.js';
import type { SeriesStyle } from '../figures/series-style.js';
import { type Content, markup } from '../markup.js';
import { type Axis, edgeNote, valueAxis, yearAxis } from '../panels/axis.js';
import {
  bandOutline,
  fill,
  type Frame,
  layer,
  markerPlaces,
  outline,
  type Place,
  stamps,
  stroke,
} from '../panels/marks.js';
import type { PanelFigure } from '../panels/panel-figure.js';
import { MOST_F_RATIO } from './kobe-figures.js';
import { titleIn, type View } from './views.js';

interface Series {
  readonly quantity: DrawnQuantity;
  readonly field: 'ssbSsbmsy' | 'fFmsy' | 'catch';
  readonly label: string;
  readonly target?: number;
  readonly most?: number;
}

export const DRAWN_SERIES: readonly Series[] = [
  { quantity: 'ssb_ssbmsy', field: 'ssbSsbmsy', label: 'SSB/SSBMSY', target: 1 },
  { quantity: 'f_fmsy', field: 'fFmsy', label: 'F/FMSY', target: 1, most: MOST_F_RATIO },
  { quantity: 'catch', field: 'catch', label: 'Catch (t)' },
];

const HISTORY_COLOUR = '#555';
const START_NOTE = 'The procedures take over at the upright line.';

/** For each series, a panel for each view with every procedure's median. */
export function medianFigures(views: readonly View[], styles: readonly SeriesStyle[]): PanelFigure[] {
  const drawn = views.filter(({ bands }) => bands.length > 0);
  if (drawn.length === 0) return [];
  return DRAWN_SERIES.map((series) => {
    const { quantity, label } = series;
    const highest = drawn.flatMap((view) => styles.map(({ name }) => highestOf(view, quantity, name)));
    const y = axisOf(series, highest);
    return {
      name: `trajectory-${quantity}`,
      title: `${label} by year`,
      note:
        `Medians over replicates, which are smoother than any one of them. ${START_NOTE} With one procedure chosen on ` +
        `screen, a band holds 90% of its replicates.${edgeNote(highest.some((value) => value > y.limits[1]))}`,
      tags: { quantity },
      legend: styles,
      panels: drawn.map((view) => ({
        ...{ title: view.title, tags: { cell: view.scenario }, x: timeAxis(view), y },
        marks: (frame) => [
          layer(HISTORY_COLOUR, {}, stroke(outline(frame, medians(rowsOf(view, quantity, HISTORY))), 1.5)),
          styles.map(({ name, colour, dash, marker }, i) => {
            const rows = rowsOf(view, quantity, name);
            if (rows.length === 0) return '';
            return layer(colour, { procedure: name }, [
              markup`<g class="spread" display="none">${band(frame, rows, 'q05', 'q95', 0.2)}</g>`,
              stroke(outline(frame, medians(rows)), 1.5, dash),
              fill(stamps(frame, markerPlaces(medians(rows), (i + 0.5) / styles.length), marker)),
            ]);
          }),
        ],
      })),
    };
  });
}

/** For each series of one view, a panel for each procedure with the spread of its replicates. */
export function spreadFigures(view: View, styles: readonly SeriesStyle[]): PanelFigure[] {
  if (view.bands.length === 0) return [];
  const own = styles.filter(({ name }) => view.procedures.includes(name));
  return DRAWN_SERIES.map((series) => {
    const { quantity, field, label } = series;
    const examplesOf = (name: string): View['examples'] =>
      view.examples.filter(({ procedure }) => procedure === HISTORY || procedure === name);
    const highest = own.map(({ name }) =>
      Math.max(highestOf(view, quantity, name), ...examplesOf(name).map((row) => row[field])),
    );
    const [x, y] = [timeAxis(view), axisOf(series, highest)];
    const past = rowsOf(view, quantity, HISTORY);
    return {
      name: `trajectory-${quantity}-${view.scenario}`,
      title: titleIn(view, `${label} by procedure`),
      note:
        'The thick line is the median, and the bands hold 50% and 90% of replicates. Thin lines are single replicates, ' +
        `the same in every panel. ${START_NOTE}${edgeNote(highest.some((value) => value > y.limits[1]))}`,
      tags: { cell: view.scenario, quantity },
      legend: [],
      panels: own.map(({ name, colour }) => ({
        ...{ title: [name], tags: { procedure: name }, x, y },
        marks: (frame) => {
          const examples = examplesOf(name).toSorted((a, b) => a.year - b.year);
          const lines = [...new Set(examples.map((row) => row.replicate))].map((replicate) =>
            outline(
              frame,
              examples.filter((row) => row.replicate === replicate).map((row) => [row.year, row[field]]),
            ),
          );
          return [
            layer(HISTORY_COLOUR, {}, fan(frame, past)),
            layer(colour, {}, fan(frame, [...past.slice(-1), ...rowsOf(view, quantity, name)])),
            layer('#222', {}, stroke(lines.join(''), 0.5)),
          ];
        },
      })),
    };
  });
}

function rowsOf({ bands }: View, quantity: DrawnQuantity, procedure: string): BandRow[] {
  return bands.filter((row) => row.quantity === quantity && row.procedure === procedure);
}

function highestOf(view: View, quantity: DrawnQuantity, procedure: string): number {
  return (
    max([...rowsOf(view, quantity, HISTORY), ...rowsOf(view, quantity, procedure)], (row) => row.q95) ?? 0
  );
}

function axisOf({ label, target, most }: Series, highest: readonly number[]): Axis {
  return { ...valueAxis(label, highest, 1.5 * (target ?? 0), most), reference: target };
}

function timeAxis({ bands }: View): Axis {
  const lastHistorical = max(bands, (row) => (row.procedure === HISTORY ? row.year : null));
  const reference = lastHistorical === undefined ? undefined : lastHistorical + 0.5;
  return { ...yearAxis(bands.map((row) => row.year)), reference };
}

function medians(rows: readonly BandRow[]): Place[] {
  return rows.map(({ year, q50 }) => [year, q50]);
}

function band(
  frame: Frame,
  rows: readonly BandRow[],
  low: 'q05' | 'q25',
  high: 'q75' | 'q95',
  opacity: number,
): Content {
  return fill(
    bandOutline(
      frame,
      rows.map((row) => [row.year, row[low], row[high]]),
    ),
    opacity,
  );
}

function fan(frame: Frame, rows: readonly BandRow[]): Content {
  return [
    band(frame, rows, 'q05', 'q95', 0.18),
    band(frame, rows, 'q25', 'q75', 0.28),
    stroke(outline(frame, medians(rows)), 2.2),
  ];
}
