import { group, groups } from 'd3-array';
import type { StudyResults } from '../../harness/study-results.js';
import type { BiasRow } from '../../statistics/bias-row.js';
import { formatError, formatEstimate, MISSING } from '../format-number.js';
import { HEADLINE_NOTE, headlineTables, LEADING_COLUMNS, QUANTITY_COLUMNS } from '../headline.js';
import { paragraphs } from '../html-page.js';
import { groupedHtmlTable } from '../html-table.js';
import { cellHeading, labelCells, quantityOrder, seriesOfRho } from '../labels.js';
import { lastYearLabel, lastYearRows } from '../last-year-rows.js';
import type { Content } from '../markup.js';
import { folded, type StudySection } from '../page/study-page.js';
import { leftOut } from '../problems.js';
import { biasFigures } from './figures.js';

const HEADLINE_LIMIT = 100;
const DETAIL_LIMIT = 24;

const RHO_NOTE =
  "Mohn's rho compares a fit with the same fit without its last years, so it needs no truth. Above zero, estimates are " +
  'revised downwards as years are added. A rho near zero does not show that an estimator is unbiased.';

type Column = readonly [heading: string, statistic: string, format: (row: BiasRow) => string];

const signed = ({ estimate, mcse }: BiasRow): string => formatError(estimate, mcse);
const unsigned = (row: BiasRow): string => signed(row).replace(/^\+/, '');
const scaled =
  (scale: number) =>
  ({ estimate, mcse }: BiasRow): string =>
    estimate === null ? MISSING : formatEstimate(scale * estimate, mcse === null ? null : scale * mcse);

const ERROR_COLUMNS: readonly Column[] = [
  ['median error %', 'median_relative_error', signed],
  ['mean error %', 'relative_bias', signed],
  ['median absolute %', 'median_absolute_relative_error', unsigned],
  ['rmse %', 'rmse', unsigned],
  ['coverage %', 'coverage', scaled(100)],
];
const RHO_COLUMNS: readonly Column[] = [
  ['median rho', 'median', scaled(1)],
  ['mean rho', 'mean', scaled(1)],
];

export function biasSections(results: StudyResults): StudySection[] {
  const figures = biasFigures(results);
  const latest = lastYearRows(results.bias.filter(({ scenario }) => scenario <= DETAIL_LIMIT));
  const rho = detail(results, latest, RHO_COLUMNS);
  return [
    {
      heading: results.management ? 'Errors of fits to the history' : 'Headline errors',
      content: headline(results),
    },
    { heading: 'Error in the last year', figures: figures.lastYear },
    { heading: 'Reference points', figures: figures.referencePoints },
    { heading: 'Error by year', figures: figures.byYear },
    { heading: 'Coverage', figures: figures.coverage },
    {
      heading: 'Retrospective pattern',
      content: rho.length > 0 ? [paragraphs(RHO_NOTE), rho] : [],
      figures: figures.rho,
    },
    { heading: 'Every quantity', content: detail(results, latest, ERROR_COLUMNS) },
  ];
}

function headline(results: StudyResults): Content[] {
  const tables = headlineTables(results, HEADLINE_LIMIT).map(({ quantities, cells }) =>
    groupedHtmlTable(
      [...LEADING_COLUMNS, ...quantities.flatMap(() => QUANTITY_COLUMNS)],
      cells.map((cell) => ({
        ...cell,
        tags: { cell: cell.scenario },
        rowTags: cell.rows.map(([estimator]) => ({ estimator })),
      })),
      [
        { name: '', columns: LEADING_COLUMNS.length },
        ...quantities.map((name) => ({ name, columns: QUANTITY_COLUMNS.length })),
      ],
    ),
  );
  if (tables.length === 0) return [];
  return [
    paragraphs(HEADLINE_NOTE, ...leftOut(results.cells.length, HEADLINE_LIMIT, 'cells', 'bias.csv')),
    tables,
  ];
}

/** A table for each cell, with a row for each quantity and estimator that has the statistics. */
function detail({ cells }: StudyResults, latest: readonly BiasRow[], columns: readonly Column[]): Content[] {
  const wanted = latest.filter((row) => columns.some(([, statistic]) => statistic === row.statistic));
  if (wanted.length === 0) return [];
  const byCell = group(
    wanted,
    (row) => row.scenario,
    (row) => row.quantity,
  );
  const header = ['estimator', 'fits used', 'failed', ...columns.map(([heading]) => heading)];
  const line = (rows: readonly BiasRow[]): string[] => {
    const found = columns.map(([, name]) => rows.find(({ statistic }) => statistic === name));
    const { estimator, n, nFailed } = found[0] ?? rows[0];
    return [
      estimator,
      String(n),
      String(nFailed),
      ...found.map((row, i) => (row ? columns[i][2](row) : MISSING)),
    ];
  };
  const folds = labelCells(cells).flatMap((cell) => {
    const byQuantity = byCell.get(cell.scenario);
    if (!byQuantity) return [];
    const rowGroups = quantityOrder([...byQuantity.keys()]).map((quantity) => {
      const own = byQuantity.get(quantity) ?? [];
      const fits = groups(own, (row) => row.estimator);
      return {
        heading: lastYearLabel(quantity, own),
        tags: { quantity: seriesOfRho(quantity) ?? quantity },
        rows: fits.map(([, rows]) => line(rows)),
        rowTags: fits.map(([estimator]) => ({ estimator })),
      };
    });
    return {
      heading: cellHeading(cell),
      tags: { cell: cell.scenario },
      content: groupedHtmlTable(header, rowGroups, []),
    };
  });
  return [folded(folds, 'bias.csv'), paragraphs(...leftOut(cells.length, DETAIL_LIMIT, 'cells', 'bias.csv'))];
}
