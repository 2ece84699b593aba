import * as Plot from '@observablehq/plot';
import { formatCsv } from '../data/format-csv.js';
import { QUANTITIES } from '../harness/numerical-error/solve-stock.js';
import { GOAL, type StockError } from '../harness/numerical-error/stock-error.js';
import { PRODUCT_VERSION } from '../version.js';
import { FigureFiles } from './figures/figure-files.js';
import { seriesStyles } from './figures/series-style.js';
import type { Figure } from './figures/svg-figure.js';
import { htmlPage, paragraphs } from './html-page.js';
import { htmlTable } from './html-table.js';
import {
  stockErrorTables,
  stockHeading,
  stockVerdict,
  type StudyVerification,
} from './stock-error-tables.js';

/** File name to content. */
export function stockErrorFiles({ stocks }: StudyVerification): Record<string, string> {
  const figures = new FigureFiles();
  const sections = stocks.map((stock) => {
    const { scenarios, error } = stock;
    const name = stocks.length > 1 ? `work-precision-${scenarios[0]}` : 'work-precision';
    return {
      heading: stockHeading(scenarios),
      content: [
        paragraphs(...stockVerdict(stock)),
        ...(error ? stockErrorTables(error) : []).map(({ heading, note, header, rows }) => [
          paragraphs(`${heading}. ${note}`),
          htmlTable(header, rows),
        ]),
        error ? figures.add(name, workPrecisionFigure(error)) : '',
      ],
    };
  });
  const rows = stocks.flatMap(({ scenarios, error }) =>
    scenarios.flatMap((scenario) =>
      [...(error?.grids ?? []), ...(error?.others ?? [])].map(
        ({ scheme, width, stepsPerMonth, errors, seconds }) => [
          ...[scenario, scheme, width, stepsPerMonth, seconds],
          ...QUANTITIES.map((quantity) => errors[quantity]),
        ],
      ),
    ),
  );
  const opening = paragraphs(
    `seatrial ${PRODUCT_VERSION}. Each stock is replicate 1, with any distribution at its median.`,
  );
  return {
    'report.html': htmlPage("The numerical error of a study's stocks", [opening], sections),
    'numerical-error.csv': formatCsv(
      [
        'scenario',
        'scheme',
        'width',
        'steps_per_month',
        'seconds',
        ...QUANTITIES.map((quantity) => `${quantity}_error`),
      ],
      rows,
    ),
    ...figures.files,
  };
}

function workPrecisionFigure({ grids, others }: StockError): Figure {
  const points = [...grids, ...others]
    .filter(({ largestError }) => largestError > 0)
    .map(({ scheme, width, seconds, largestError }) => ({
      scheme,
      width,
      x: 1000 * seconds,
      y: 100 * largestError,
    }));
  const styles = seriesStyles([...new Set([...grids, ...others].map(({ scheme }) => scheme))]);
  const at = { x: 'x', y: 'y' };
  const axis = {
    labelAnchor: 'center',
    labelArrow: 'none',
    type: 'log',
    inset: 24,
    tickFormat: '~g',
    grid: true,
  } as const;
  return {
    title: 'Error against time',
    note:
      'Down and to the left is better. Along a line, cells and steps halve; each point shows its cell width in cm. ' +
      `The ring is the study as it stands, and the dark line is ${100 * GOAL}%.`,
    legend: styles,
    plot: {
      width: 900,
      height: 460,
      marginBottom: 44,
      marginLeft: 66,
      marginRight: 30,
      x: { ...axis, label: 'Time for a history and its reference points (ms)' },
      y: { ...axis, label: 'Largest error in SSB, catch, MSY or SSBMSY (%)' },
      marks: [
        Plot.frame({ stroke: '#bbb' }),
        Plot.ruleY([100 * GOAL], { stroke: '#333' }),
        styles.map(({ name, colour, symbol, dash }) => {
          const own = points.filter(({ scheme }) => scheme === name);
          return [
            Plot.line(own, { ...at, stroke: colour, strokeDasharray: dash }),
            Plot.dot(own, { ...at, fill: colour, symbol, r: 4 }),
            Plot.text(own, {
              ...at,
              text: ({ width }: { width: number }) => String(width),
              fill: colour,
              dx: 14,
              dy: -10,
            }),
          ];
        }),
        Plot.dot(grids[0].largestError > 0 ? points.slice(0, 1) : [], { ...at, r: 9, stroke: '#333' }),
      ],
    },
  };
}
