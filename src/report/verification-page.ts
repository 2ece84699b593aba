import { type CsvCell, formatCsv } from '../data/format-csv.js';
import { type Check, ROUNDING } from '../verification/check.js';
import type { Verification } from '../verification/verification.js';
import { PRODUCT_VERSION } from '../version.js';
import { FigureFiles } from './figures/figure-files.js';
import { htmlPage, paragraphs, type Section } from './html-page.js';
import { groupedHtmlTable, htmlTable } from './html-table.js';
import { type Content, markup } from './markup.js';
import { convergenceFigure, selectiveFishingFigure } from './verification-figures.js';
import {
  CHECK_COLUMNS,
  checkRow,
  failureLines,
  type Table,
  verdict,
  verificationTables,
} from './verification-tables.js';

/** File name to content. */
export function verificationFiles(verification: Verification): Record<string, string> {
  const { schemes, passed } = verification;
  const figures = new FigureFiles();
  const { orders, errors, formulas, selectiveFishing } = verificationTables(verification);
  const byScheme = schemes.map(({ name, checks }) => ({ heading: name, rows: checks.map(checkRow) }));
  const sections = [
    sectionOf(orders, figures.add('convergence', convergenceFigure(schemes))),
    sectionOf(errors),
    sectionOf(formulas),
    sectionOf(selectiveFishing, figures.add('selective-fishing', selectiveFishingFigure())),
    { heading: 'Every check', content: groupedHtmlTable(CHECK_COLUMNS, byScheme, []) },
  ];
  const opening = [
    paragraphs(`seatrial ${PRODUCT_VERSION}. Lengths are in cm and times in months.`),
    passed ? paragraphs(verdict(verification)) : markup`<p class="warning">${verdict(verification)}</p>\n`,
    paragraphs(...failureLines(verification)),
  ];
  return {
    'report.html': htmlPage("Verification of FASST's numerical schemes", opening, sections),
    'checks.csv': checksCsv(verification),
    'convergence.csv': formatCsv(
      ['scheme', 'width', 'l1_error'],
      schemes.flatMap(({ name, convergence }) =>
        convergence.map(({ width, error }) => [name, width, finite(error)]),
      ),
    ),
    ...figures.files,
  };
}

function sectionOf({ heading, note, header, rows }: Table, figure: Content = ''): Section {
  return { heading, content: [paragraphs(note), htmlTable(header, rows), figure] };
}

/** Every check as a value and the range that it must lie in. */
function checksCsv({ schemes, formulas }: Verification): string {
  const rowOf = (scheme: string, check: Check): CsvCell[] => {
    const { solution, quantity, value, exact, error, tolerance, passed } = check;
    const numbers = [value, exact, error, exact - tolerance, exact + tolerance].map(finite);
    return [scheme, solution, quantity, ...numbers, String(passed)];
  };
  const rows = schemes.flatMap((scheme) => {
    const { name, failures, observedOrder, statedOrder, requiredOrder, massBalance, lowestDensity } = scheme;
    const overall = (solution: string, quantity: string, ...numbers: number[]): CsvCell[] => [
      ...[name, solution, quantity, ...numbers.map(finite)],
      String(!failures.includes(quantity)),
    ];
    return [
      overall('Ornstein-Uhlenbeck', 'order', observedOrder, statedOrder, NaN, requiredOrder, Infinity),
      overall('all', 'mass balance', massBalance, 0, massBalance, 0, ROUNDING),
      overall('all', 'lowest density', lowestDensity, NaN, NaN, 0, Infinity),
      ...scheme.checks.map((check) => rowOf(name, check)),
    ];
  });
  return formatCsv(
    ['scheme', 'solution', 'quantity', 'value', 'exact', 'error', 'at_least', 'at_most', 'passed'],
    [...rows, ...formulas.map((check) => rowOf('', check))],
  );
}

function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}
