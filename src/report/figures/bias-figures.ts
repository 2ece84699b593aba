import { group } from 'd3-array';
import { QUANTITIES } from '../../data/quantities.js';
import type { StudyResults } from '../../harness/study-results.js';
import { estimatorNames, labelCells, quantityLabel } from '../labels.js';
import { lastYearLabel, lastYearRows } from '../last-year-rows.js';
import { leftOut } from '../problems.js';
import { COVERAGE_AXIS, errorAxis, type PercentAxis } from './percent-axis.js';
import { pointsOf, type Point } from './points.js';
import { quantityPanels } from './quantity-panels.js';
import { seriesStyles, type SeriesStyle } from './series-style.js';
import type { Figure } from './svg-figure.js';
import { yearPanels } from './year-panels.js';

const CELL_LIMIT = 24;

const ERROR_NOTE = 'Median of (estimate − truth)/truth over converged fits, ± 2 Monte Carlo standard errors.';
const TOO_FEW_NOTE = 'Some values rest on too few fits to show their Monte Carlo error.';
const COVERAGE_NOTE =
  'Share of converged fits whose interval holds the truth, ± 2 Monte Carlo standard errors. The line is at 95%.';

/** Each group is by name, and empty when there is nothing to draw. */
export type BiasFigures = Record<'byYear' | 'referencePoints' | 'coverage', Map<string, Figure>>;

export function biasFigures(results: StudyResults): BiasFigures {
  const cells = labelCells(results.cells).slice(0, CELL_LIMIT);
  const shown = new Set(cells.map((cell) => cell.scenario));
  const rows = results.bias.filter((row) => shown.has(row.scenario));
  const latest = lastYearRows(rows);
  const styles = seriesStyles(estimatorNames(results));
  const legendOf = (points: readonly Point[]): SeriesStyle[] =>
    styles.filter(({ name }) => points.some((point) => point.name === name));
  const tooFew = rows.some((row) => row.estimate !== null && row.mcse === null);
  const caveats = [
    ...(tooFew ? [TOO_FEW_NOTE] : []),
    ...leftOut(results.cells.length, CELL_LIMIT, 'cells', 'bias.csv'),
  ];
  const noteOf = (note: string, axis: PercentAxis): string => [note, axis.note, ...caveats].join(' ');

  const byQuantity = (
    name: string,
    title: string,
    note: string,
    points: Point[],
    axis: PercentAxis,
  ): Map<string, Figure> => {
    if (points.length === 0) return new Map();
    const labels = new Map(inOrder(points).map(([quantity]) => [quantity, lastYearLabel(quantity, latest)]));
    const legend = legendOf(points);
    const plot = quantityPanels(points, labels, cells, legend, axis);
    return new Map([[name, { title, note: noteOf(note, axis), legend, plot }]]);
  };

  const errors = pointsOf(rows, 'median_relative_error');
  const byYear = inOrder(errors.filter((point) => point.year !== null)).map(([quantity, points]) => {
    const axis = errorAxis(points);
    const legend = legendOf(points);
    const title = `${quantityLabel(quantity)}: error by year`;
    const figure = {
      title,
      note: noteOf(ERROR_NOTE, axis),
      legend,
      plot: yearPanels(points, cells, legend, axis),
    };
    return [`error-${quantity}`, figure] as const;
  });
  const constants = errors.filter((point) => point.year === null);
  const coverage = pointsOf(latest, 'coverage');
  return {
    byYear: new Map(byYear),
    referencePoints: byQuantity(
      'reference-points',
      'Error in reference points',
      ERROR_NOTE,
      constants,
      errorAxis(constants),
    ),
    coverage: byQuantity('coverage', 'Coverage of 95% intervals', COVERAGE_NOTE, coverage, COVERAGE_AXIS),
  };
}

/** Grouped by quantity, in the order of their definitions, and then any others. */
function inOrder(points: readonly Point[]): [string, Point[]][] {
  const groups = group(points, (point) => point.quantity);
  const order = [...Object.keys(QUANTITIES), ...groups.keys()];
  return [...groups].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
}
