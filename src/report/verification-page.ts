import type { BaselineComparison } from '../comparison/baseline.js';
import { recordFiles } from '../comparison/verification-files.js';
import { recordOf } from '../verification/record.js';
import type { Verification } from '../verification/verification.js';
import { PRODUCT_VERSION } from '../version.js';
import { baselineSection, baselineVerdict } from './baseline-tables.js';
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
  waiverLines,
} from './verification-tables.js';

/** File name to content. */
export function verificationFiles(
  verification: Verification,
  baseline?: BaselineComparison,
): Record<string, string> {
  const { schemes, passed } = verification;
  const figures = new FigureFiles();
  const { orders, errors, formulas, selectiveFishing } = verificationTables(verification);
  const byScheme = schemes.map(({ name, checks }) => ({ heading: name, rows: checks.map(checkRow) }));
  const sections = [
    ...(baseline ? [baselineSection(baseline)] : []),
    sectionOf(orders, figures.add('convergence', convergenceFigure(schemes))),
    sectionOf(errors),
    sectionOf(formulas),
    sectionOf(selectiveFishing, figures.add('selective-fishing', selectiveFishingFigure())),
    { heading: 'Every check', content: groupedHtmlTable(CHECK_COLUMNS, byScheme, []) },
  ];
  const opening = [
    paragraphs(`seatrial ${PRODUCT_VERSION}. Lengths are in cm and times in months.`),
    baseline ? outcome(baseline.passed, baselineVerdict(baseline)) : '',
    outcome(passed, verdict(verification)),
    paragraphs(...failureLines(verification), ...waiverLines(verification)),
  ];
  return {
    'report.html': htmlPage("Verification of FASST's numerical schemes", opening, sections),
    ...recordFiles(recordOf(verification)),
    ...figures.files,
  };
}

function outcome(passed: boolean, text: string): Content {
  return passed ? paragraphs(text) : markup`<p class="warning">${text}</p>\n`;
}

function sectionOf({ heading, note, header, rows }: Table, figure: Content = ''): Section {
  return { heading, content: [paragraphs(note), htmlTable(header, rows), figure] };
}
