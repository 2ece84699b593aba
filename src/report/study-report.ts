import { describeQuantity } from '../data/quantities.js';
import type { StudyResults } from '../harness/study-results.js';
import { CONVERGENCE_RATE, ERROR_STATISTICS } from '../statistics/estimator-statistics.js';
import { biasFigures } from './figures/bias-figures.js';
import { FigureFiles } from './figures/figure-files.js';
import type { Figure } from './figures/svg-figure.js';
import { formatNumber } from './format-number.js';
import { HEADLINE_NOTE, headlineTables, LEADING_COLUMNS, QUANTITY_COLUMNS } from './headline.js';
import { htmlPage, paragraphs, type Section } from './html-page.js';
import { groupedHtmlTable, htmlTable } from './html-table.js';
import { studySize, variedPaths } from './labels.js';
import { managementSections } from './management/sections.js';
import { markup, type Content } from './markup.js';
import { failureColumns, failureRows, failureTotal, leftOut, noticeLines } from './problems.js';

/** The most cells, failures or notices in one table. */
const LIMIT = 100;

/** File name to content: report.html and figures/*.svg. Equal results give equal bytes. */
export function studyReport(results: StudyResults): Record<string, string> {
  const figureFiles = new FigureFiles();
  const sections = [
    ...(results.management ? closedLoopSections(results, figureFiles) : biasSections(results, figureFiles)),
    { heading: 'Cells', content: cells(results) },
    { heading: 'Definitions', content: definitions(results) },
    { heading: 'Reproducing this study', content: reproduction(results) },
  ].filter(({ content }) => !Array.isArray(content) || content.length > 0);
  return { 'report.html': htmlPage(results.manifest.name, opening(results), sections), ...figureFiles.files };
}

function biasSections(results: StudyResults, figureFiles: FigureFiles): Section[] {
  const figures = biasFigures(results);
  const draw = (group: ReadonlyMap<string, Figure>): Content[] =>
    [...group].map(([name, figure]) => figureFiles.add(name, figure));
  return [
    { heading: 'Headline errors', content: headline(results) },
    { heading: 'Failed fits', content: failures(results) },
    { heading: 'Notices', content: notices(results) },
    { heading: 'Error by year', content: draw(figures.byYear) },
    { heading: 'Reference points', content: draw(figures.referencePoints) },
    { heading: 'Coverage', content: draw(figures.coverage) },
  ];
}

function closedLoopSections(results: StudyResults, figureFiles: FigureFiles): Section[] {
  return [
    ...managementSections(results, figureFiles),
    { heading: 'Failures', content: failures(results) },
    { heading: 'Notices', content: notices(results) },
    { heading: 'Errors of fits to the history', content: headline(results) },
  ];
}

function opening(results: StudyResults): Content[] {
  const { description } = results.manifest;
  const total = failureTotal(results);
  const caveat = results.management
    ? 'A fallback is part of how a procedure performs. A failed projection is in no statistic, which may flatter its procedure.'
    : 'The errors and coverage below describe only the fits that converged.';
  return [
    description === undefined ? '' : paragraphs(description),
    paragraphs(`${studySize(results)}.`),
    results.failures.length > 0 ? markup`<p class="warning">${total} ${caveat}</p>` : paragraphs(total),
  ];
}

function headline(results: StudyResults): Content[] {
  const tables = headlineTables(results, LIMIT).map(({ quantities, cells }) =>
    groupedHtmlTable([...LEADING_COLUMNS, ...quantities.flatMap(() => QUANTITY_COLUMNS)], cells, [
      { name: '', columns: LEADING_COLUMNS.length },
      ...quantities.map((name) => ({ name, columns: QUANTITY_COLUMNS.length })),
    ]),
  );
  if (tables.length === 0) return [];
  return [paragraphs(HEADLINE_NOTE, ...leftOut(results.cells.length, LIMIT, 'cells', 'bias.csv')), tables];
}

function failures(results: StudyResults): Content[] {
  const rows = failureRows(results);
  if (rows.length === 0) return [];
  return [
    paragraphs(failureTotal(results), ...leftOut(rows.length, LIMIT, 'kinds of failure', 'failures.csv')),
    htmlTable(failureColumns(results), rows.slice(0, LIMIT)),
    markup`<p>fits.csv lists every fit, ${results.management ? 'decisions.csv every decision, ' : ''}and <code>seatrial replay DIR --replicate K</code> runs one replicate again.</p>`,
  ];
}

function notices(results: StudyResults): Content[] {
  const lines = noticeLines(results);
  return paragraphs(...lines.slice(0, LIMIT), ...leftOut(lines.length, LIMIT, 'notices', 'notices.csv'));
}

function cells(results: StudyResults): Content[] {
  const paths = variedPaths(results.cells);
  if (paths.length === 0) return [];
  const { weights } = results.manifest;
  const rows = results.cells
    .slice(0, LIMIT)
    .map(({ scenario, varied }) => [
      String(scenario),
      ...paths.map((path) => varied[path] ?? ''),
      ...(weights ? [formatNumber(weights[scenario - 1])] : []),
    ]);
  return [
    htmlTable(['cell', ...paths, ...(weights ? ['weight'] : [])], rows),
    paragraphs(...leftOut(results.cells.length, LIMIT, 'cells', 'scenarios.csv')),
  ];
}

function definitions({ bias }: StudyResults): Content[] {
  if (bias.length === 0) return [];
  const statistics = [...ERROR_STATISTICS, CONVERGENCE_RATE].map(({ name, definition }) => [
    name,
    definition,
  ]);
  const quantities = [...new Set(bias.map((row) => row.quantity))].flatMap((name) => {
    const quantity = describeQuantity(name);
    return quantity === undefined
      ? []
      : [[name, quantity.label, quantity.unit || 'ratio', quantity.definition]];
  });
  return [
    paragraphs(
      'bias.csv holds each statistic for every cell, estimator, quantity and year. Its Monte Carlo standard error ' +
        'is how much it would vary between runs with other seeds; four times the replicates halves it.',
    ),
    htmlTable(['statistic', 'definition'], statistics),
    quantities.length > 0 ? htmlTable(['quantity', 'label', 'unit', 'definition'], quantities) : '',
  ];
}

function reproduction({ manifest }: StudyResults): Content[] {
  return [
    paragraphs(`With seatrial ${manifest.productVersion}, save the scenario below as scenario.json and run:`),
    markup`<pre>seatrial run scenario.json --seed ${manifest.seed} --replicates ${manifest.replicates}</pre>\n`,
    markup`<details><summary>Scenario</summary><pre>${JSON.stringify(manifest.scenario, null, 2)}</pre></details>\n`,
    paragraphs(`The hash of its settings is ${manifest.scenarioHash}.`),
  ];
}
