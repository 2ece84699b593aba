import { sort } from 'd3-array';
import { QUANTITIES } from '../harness/numerical-error/solve-stock.js';
import { type Accuracy, GOAL, type StockError } from '../harness/numerical-error/stock-error.js';
import { isTree, type Tree } from '../settings/tree.js';
import { formatNumber } from './format-number.js';
import { cellList } from './labels.js';
import { wrap } from './plain-text.js';
import { textTable } from './text-table.js';
import type { Table } from './verification-tables.js';

export interface StudyVerification {
  readonly passed: boolean;
  /** Cells that share a stock are listed together. A stock without numerical error has no `error`. */
  readonly stocks: readonly {
    readonly scenarios: readonly number[];
    /** The paths under `vary` that choose how it is solved. */
    readonly varied: readonly string[];
    readonly error?: StockError;
  }[];
}

const WIDTH = 100;
const NAMES = { ssb: 'SSB', catch: 'catch', msy: 'MSY', ssbmsy: 'SSBMSY' };

function percent(share: number): string {
  const digits = (100 * Math.abs(share)).toFixed(2);
  return `${Number(digits) === 0 ? '' : share > 0 ? '+' : '-'}${digits}`;
}

function flagsOf(settings: Tree, path = 'operatingModel'): string[] {
  return Object.entries(settings).flatMap(([key, value]) =>
    isTree(value) ? flagsOf(value, `${path}.${key}`) : `--set ${path}.${key}=${String(value)}`,
  );
}

export function stockHeading(scenarios: readonly number[]): string {
  return `The stock of ${cellList(scenarios)}`;
}

/** The answer, and then any flags to type. */
export function stockVerdict({ error, varied }: StudyVerification['stocks'][number]): string[] {
  if (!error) return ['It has no scheme and no curve over length, and so no numerical error to estimate.'];
  const { passed, grids, remedy } = error;
  const size = ({ largestError }: Accuracy): string => `${(100 * largestError).toFixed(2)}%`;
  const goal = `${100 * GOAL}%`;
  if (passed) return [`Its numerical error is at most ${size(grids[0])}, which is under ${goal}.`];
  const finding = `Its numerical error is up to ${size(grids[0])}, which is over ${goal}.`;
  if (!remedy) return [`${finding} None of the finer settings that were tried brings it under.`];
  return [
    `${finding} This brings it to ${size(remedy)}, and takes ${remedy.cost.toFixed(1)} times as long to simulate:`,
    flagsOf(remedy.settings).join(' '),
    ...varied
      .map((path) => `That reaches every cell. For this one alone, edit its value of ${path} under \`vary\`.`)
      .slice(0, 1),
  ];
}

export function stockErrorTables({ quantities, grids, others }: StockError): Table[] {
  const header = [
    'scheme',
    'cell cm',
    'steps a month',
    ...QUANTITIES.map((quantity) => `${NAMES[quantity]} %`),
    'ms',
  ];
  const rowOf = ({ scheme, width, stepsPerMonth, errors, seconds }: Accuracy): string[] => [
    scheme,
    String(width),
    formatNumber(stepsPerMonth),
    ...QUANTITIES.map((quantity) => percent(errors[quantity])),
    (1000 * seconds).toFixed(0),
  ];
  const onOwnGrid = [grids[0], ...others.filter(({ width }) => width === grids[0].width)];
  const ranking = {
    heading: "Schemes on the study's grid",
    note: 'The most accurate comes first.',
    header,
    rows: sort(onOwnGrid, ({ largestError }) => largestError).map(rowOf),
  };
  return [
    {
      heading: 'Numerical error',
      note: "The limit is Richardson's, for cells and steps of no size. A series is shown in its worst year. Masses are in t.",
      header: ['quantity', 'year', 'value', 'limit', 'error %'],
      rows: quantities.map(({ quantity, year, value, limit, error }) => [
        NAMES[quantity],
        String(year ?? ''),
        formatNumber(value),
        formatNumber(limit),
        percent(error),
      ]),
    },
    {
      heading: 'On finer cells and steps',
      note: 'Errors against that limit, and the time for one history and its reference points.',
      header,
      rows: grids.map(rowOf),
    },
    ...(others.length > 0 ? [ranking] : []),
  ];
}

/** For the terminal, with each verdict last. */
export function stockErrorSummary({ stocks }: StudyVerification): string {
  return stocks
    .flatMap((stock) => {
      const { scenarios, error } = stock;
      const [verdict, ...flags] = stockVerdict(stock);
      return [
        stockHeading(scenarios),
        ...(error ? stockErrorTables(error) : []).map(({ heading, note, header, rows }) =>
          [...wrap(`${heading}. ${note}`, WIDTH), '', textTable(header, rows)].join('\n'),
        ),
        [...wrap(verdict, WIDTH), ...flags.map((line) => `  ${line}`)].join('\n'),
      ];
    })
    .join('\n\n');
}
