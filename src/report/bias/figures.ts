import { group, range } from 'd3-array';
import type { StudyResults } from '../../harness/study-results.js';
import { seriesStyles, type SeriesStyle } from '../figures/series-style.js';
import {
  cellTitle,
  estimatorNames,
  labelCells,
  quantityLabel,
  quantityOrder,
  seriesOfRho,
} from '../labels.js';
import { lastYearLabel, lastYearRows } from '../last-year-rows.js';
import { type Axis, cellAxis, isOn, linearAxis, yearAxis } from '../panels/axis.js';
import type { PanelFigure } from '../panels/panel-figure.js';
import type { Panel } from '../panels/panel.js';
import { leftOut } from '../problems.js';
import { errorAxis } from './error-axis.js';
import { cellDividers, cellDots, yearLines } from './error-marks.js';
import { type Point, pointsOf } from './points.js';

const CELL_LIMIT = 24;
const DOTS_PER_PANEL = 48;

const ERROR_NOTE = 'Median of (estimate − truth)/truth over converged fits, ± 2 Monte Carlo standard errors.';
const COVERAGE_NOTE =
  'Share of converged fits whose interval holds the truth, ± 2 Monte Carlo standard errors. The line is at 95%.';
const RHO_NOTE = "Median of Mohn's rho over fits, ± 2 Monte Carlo standard errors.";

const COVERAGE_AXIS: Axis = {
  ...linearAxis('Coverage (%)', 0, 100),
  reference: 95,
  ticks: () => [0, 25, 50, 75, 95],
};

/** Each is empty when there is nothing to draw. */
export type BiasFigures = Record<
  'lastYear' | 'referencePoints' | 'byYear' | 'coverage' | 'rho',
  PanelFigure[]
>;

export function biasFigures(results: StudyResults): BiasFigures {
  const cells = labelCells(results.cells).slice(0, CELL_LIMIT);
  const rows = results.bias.filter((row) => row.scenario <= CELL_LIMIT);
  const latest = lastYearRows(rows);
  const styles = seriesStyles(estimatorNames(results));
  const legendOf = (points: readonly Point[]): SeriesStyle[] =>
    styles.filter(({ name }) => points.some((point) => point.name === name));
  const noteOf = (note: string, drawn: readonly Drawn[]): string =>
    [note, ...caveats(drawn), ...leftOut(results.cells.length, CELL_LIMIT, 'cells', 'bias.csv')].join(' ');

  const byCell = (
    name: string,
    title: string,
    note: string,
    points: Point[],
    axisOf: AxisOf,
  ): PanelFigure[] => {
    const legend = legendOf(points);
    const perPanel = Math.ceil(cells.length / Math.ceil((cells.length * legend.length) / DOTS_PER_PANEL));
    const all = byQuantity(points, axisOf);
    // Quantities that take several panels each get a figure each, which keeps the legend near.
    const isSplit = perPanel < cells.length;
    return (isSplit || all.length === 0 ? all.map((one) => [one]) : [all]).map((drawn) => ({
      name: isSplit ? `${name}-${drawn[0].quantity}` : name,
      title: isSplit ? `${title}: ${quantityLabel(drawn[0].quantity)}` : `${title}, by cell`,
      note: noteOf(note, drawn),
      legend,
      hasNoLines: true,
      layout: { columns: cells.length * legend.length > 16 ? 2 : 4, height: 200 },
      panels: drawn.flatMap((own) =>
        range(1, cells.length + 1, perPanel).map((first) => {
          const last = Math.min(first + perPanel - 1, cells.length);
          return dotPanel(own, lastYearLabel(own.quantity, latest), [first, last], legend);
        }),
      ),
    }));
  };

  const errorAxisOf: AxisOf = (points) => errorAxis('Median error (%)', points);
  const series = pointsOf(rows, 'median_relative_error').filter(({ year }) => year !== null);
  const byYear = byQuantity(series, errorAxisOf).map((drawn): PanelFigure => {
    const { quantity, points, axis } = drawn;
    const legend = legendOf(points);
    const x = yearAxis(points.flatMap(({ year }) => year ?? []));
    const inCell = group(points, (point) => point.scenario);
    return {
      name: `error-${quantity}`,
      title: `${quantityLabel(quantity)}: error by year`,
      note: noteOf(ERROR_NOTE, [drawn]),
      tags: { quantity },
      legend,
      panels: cells.map((cell) => ({
        ...{ title: cellTitle(cell), tags: { cell: cell.scenario }, x, y: axis },
        marks: (frame) => yearLines(frame, axis, inCell.get(cell.scenario) ?? [], legend),
      })),
    };
  });
  const errors = pointsOf(latest, 'median_relative_error');
  const [constants, final] = [
    errors.filter(({ year }) => year === null),
    errors.filter(({ year }) => year !== null),
  ];
  const rho = pointsOf(latest, 'median').filter(({ quantity }) => seriesOfRho(quantity) !== undefined);
  return {
    lastYear: byCell('last-year', 'Error in the last year', ERROR_NOTE, final, errorAxisOf),
    referencePoints: byCell(
      'reference-points',
      'Error in reference points',
      ERROR_NOTE,
      constants,
      errorAxisOf,
    ),
    byYear,
    coverage: byCell(
      'coverage',
      'Coverage of 95% intervals',
      COVERAGE_NOTE,
      pointsOf(latest, 'coverage'),
      () => COVERAGE_AXIS,
    ),
    rho: byCell('retrospective', 'Retrospective pattern', RHO_NOTE, rho, (points) =>
      errorAxis('Median rho (%)', points),
    ),
  };
}

type AxisOf = (points: readonly Point[]) => Axis;

/** One quantity's points, and the axis that all of its panels share. */
interface Drawn {
  readonly quantity: string;
  readonly points: readonly Point[];
  readonly axis: Axis;
}

function byQuantity(points: readonly Point[], axisOf: AxisOf): Drawn[] {
  const groups = group(points, (point) => point.quantity);
  return quantityOrder([...groups.keys()]).map((quantity) => {
    const own = groups.get(quantity) ?? [];
    return { quantity, points: own, axis: axisOf(own) };
  });
}

function dotPanel(
  { quantity, points, axis }: Drawn,
  label: string,
  [first, last]: readonly [number, number],
  styles: readonly SeriesStyle[],
): Panel {
  const own = points.filter(({ scenario }) => scenario >= first && scenario <= last);
  return {
    title: [label],
    tags: { quantity: seriesOfRho(quantity) ?? quantity },
    x: cellAxis(first, last),
    y: axis,
    background: (frame) => cellDividers(frame, axis, first, last),
    marks: (frame) => cellDots(frame, axis, own, styles),
  };
}

function caveats(drawn: readonly Drawn[]): string[] {
  const anyPoint = (test: (point: Point, axis: Axis) => boolean): boolean =>
    drawn.some(({ points, axis }) => points.some((point) => test(point, axis)));
  return [
    drawn.length > 1 && drawn[0].axis !== drawn[1].axis && 'Each quantity has its own scale.',
    drawn.some(({ axis }) => axis.warp) && 'An axis with uneven ticks is logarithmic away from zero.',
    anyPoint(({ value }, axis) => !isOn(axis, value)) && 'Arrows mark values beyond the axis.',
    anyPoint(({ hasError }) => !hasError) &&
      'Some values rest on too few fits to show their Monte Carlo error.',
  ].filter((caveat) => caveat !== false);
}
