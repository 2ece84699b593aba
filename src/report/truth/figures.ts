import { max, min, nice, pairs } from 'd3-array';
import type { StudyResults, TruthSummaryRow } from '../../harness/study-results.js';
import { seriesStyles } from '../figures/series-style.js';
import { cellHeading, labelCells, quantityLabel } from '../labels.js';
import { type Axis, linearAxis, yearAxis } from '../panels/axis.js';
import {
  bandOutline,
  fill,
  layer,
  markerPlaces,
  outline,
  type Place,
  stamps,
  stroke,
} from '../panels/marks.js';
import type { PanelFigure } from '../panels/panel-figure.js';
import type { Panel } from '../panels/panel.js';
import { labelWithUnit, shownQuantities } from './tables.js';

/** As many as have a colour, dash and marker of their own. */
export const DRAWN_CELLS = 8;

/** A year, the value of a line, and the ends of its band. */
type Point = readonly [year: number, value: number, low: number, high: number];

/** The cells' histories, and their differences from the first, with a panel for each series. */
export function truthFigures(results: StudyResults): PanelFigure[] {
  const cells = labelCells(results.cells).slice(0, DRAWN_CELLS);
  const styles = seriesStyles(cells.map((cell) => cellHeading(cell) || 'Cell 1'));
  const panels = (
    pointOf: (row: TruthSummaryRow, year: number) => Point | undefined,
    axisOf: (quantity: string, low: number, high: number) => Axis,
  ): Panel[] =>
    shownQuantities(results, 'series').flatMap((quantity): Panel[] => {
      const rows = (results.truth ?? []).filter((row) => row.quantity === quantity);
      const lines = cells.map(({ scenario }) =>
        rows.flatMap((row) => {
          const point = row.scenario === scenario && row.year !== null ? pointOf(row, row.year) : undefined;
          return point ? [point] : [];
        }),
      );
      const values = lines.flat().flatMap(([, ...ends]) => ends);
      if (values.length === 0) return [];
      const panel: Panel = {
        title: [quantityLabel(quantity)],
        tags: { quantity },
        x: yearAxis(lines.flat().map(([year]) => year)),
        y: axisOf(quantity, min(values) ?? 0, max(values) ?? 0),
        marks: (frame) =>
          lines.map((line, i) => {
            if (line.length === 0) return '';
            const { colour, dash, marker } = styles[i];
            const places = line.map(([year, value]): Place => [year, value]);
            const band = line.map(([year, , low, high]) => [year, low, high] as const);
            // Years that `keep` left out are not bridged by a line.
            const isWhole = pairs(line).every(([a, b]) => b[0] === a[0] + 1);
            return layer(colour, { cell: cells[i].scenario }, [
              isWhole
                ? [fill(bandOutline(frame, band), 0.15), stroke(outline(frame, places), 1.5, dash)]
                : '',
              fill(stamps(frame, isWhole ? markerPlaces(places, (i + 0.5) / styles.length) : places, marker)),
            ]);
          }),
      };
      return [panel];
    });
  return [
    {
      name: 'history',
      title: 'The history of each cell',
      note: 'Lines are means over replicates, and a band holds 90% of them.',
      legend: cells.length > 1 ? styles : [],
      panels: panels(meanPoint, levelAxis),
    },
    {
      name: 'history-difference',
      title: 'Differences from cell 1',
      note: 'Of the means over the replicates that both cells have. A band reaches two Monte Carlo standard errors.',
      legend: styles.slice(1),
      panels: panels(differencePoint, differenceAxis),
    },
  ].filter((figure) => figure.panels.length > 0);
}

function meanPoint({ mean, q05, q95 }: TruthSummaryRow, year: number): Point | undefined {
  return mean === null ? undefined : [year, mean, q05 ?? mean, q95 ?? mean];
}

function differencePoint({ difference, differenceMcse }: TruthSummaryRow, year: number): Point | undefined {
  if (difference === null) return undefined;
  const [value, reach] = [100 * difference, 200 * (differenceMcse ?? 0)];
  return [year, value, value - reach, value + reach];
}

function levelAxis(quantity: string, _low: number, high: number): Axis {
  const reference = quantity.endsWith('msy') ? 1 : undefined;
  const [, top] = nice(0, Math.max(high, 1.2 * (reference ?? 0)) || 1, 10);
  return { ...linearAxis(labelWithUnit(quantity), 0, top), reference };
}

/** It reaches 1% each way at least, so that rounding error is not drawn as a difference. */
function differenceAxis(_quantity: string, low: number, high: number): Axis {
  const [bottom, top] = nice(Math.min(low, -1), Math.max(high, 1), 10);
  return { ...linearAxis('Difference (%)', bottom, top), reference: 0 };
}
