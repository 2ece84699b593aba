import { describeQuantity } from '../data/quantities.js';
import type { StudyResults } from '../harness/study-results.js';
import { CONVERGENCE_RATE, ERROR_STATISTICS } from '../statistics/estimator-statistics.js';
import { biasSections } from './bias/sections.js';
import { FigureFiles } from './figures/figure-files.js';
import { formatNumber } from './format-number.js';
import { paragraphs } from './html-page.js';
import { htmlTable } from './html-table.js';
import {
  estimatorNames,
  procedureNames,
  quantityLabel,
  quantityOrder,
  seriesOfRho,
  variedPaths,
  cellHeading,
  labelCells,
} from './labels.js';
import { managementDefinitions, managementSections } from './management/sections.js';
import { DRAWN_SERIES } from './management/trajectory-figures.js';
import { viewsOf } from './management/views.js';
import { markup, type Content } from './markup.js';
import { choiceBar, type Chooser } from './page/choices.js';
import { opening } from './page/findings.js';
import { studyPage } from './page/study-page.js';
import { failureColumns, failureRows, failureTotal, leftOut, noticeLines } from './problems.js';
import { truthSections } from './truth/sections.js';
import { shownQuantities } from './truth/tables.js';

/** The most cells, failures or notices in one table. */
const LIMIT = 100;

const RHO_DEFINITION = [
  'mean, median',
  "Of Mohn's rho (the quantities mohn_rho:SERIES) over the converged fits that have one. A fit's rho is the mean over its peels of (peel - full) / full, in each peel's last year.",
];

/** File name to content: report.html and figures/*.svg. Equal results give equal bytes. */
export function studyReport(results: StudyResults): Record<string, string> {
  const files = new FigureFiles();
  const sections = [
    { heading: 'Cells', content: cells(results) },
    { heading: 'Failures', content: failures(results) },
    { heading: 'Notices', content: notices(results) },
    ...managementSections(results),
    ...biasSections(results),
    ...truthSections(results, LIMIT),
    { heading: 'Management statistics', content: managementDefinitions(results) },
    { heading: 'Definitions', content: definitions(results) },
    { heading: 'Reproducing this study', content: reproduction(results) },
  ];
  const page = studyPage(
    results.manifest.name,
    opening(results),
    choiceBar(choosers(results)),
    sections,
    files,
  );
  return { 'report.html': page, ...files.files };
}

function choosers(results: StudyResults): Chooser[] {
  const named = (names: readonly string[]): Chooser['options'] => names.map((name) => [name, name]);
  const cells: Chooser['options'] = results.management
    ? viewsOf(results).map(({ scenario, heading }) => [scenario, heading])
    : labelCells(results.cells).map((cell) => [cell.scenario, cellHeading(cell)]);
  const quantities = quantityOrder([
    ...(results.management ? DRAWN_SERIES.map(({ quantity }) => quantity) : []),
    ...shownQuantities(results, 'series'),
    ...[...new Set(results.bias.map((row) => row.quantity))].map((name) => seriesOfRho(name) ?? name),
  ]).filter((name) => name !== 'fit');
  return [
    { dimension: 'cell', label: 'Scenario cell', options: cells.slice(0, LIMIT) },
    { dimension: 'procedure', label: 'Procedure', options: named(procedureNames(results)) },
    { dimension: 'estimator', label: 'Estimator', options: named(estimatorNames(results)) },
    {
      dimension: 'quantity',
      label: 'Quantity',
      options: quantities.map((name) => [name, quantityLabel(name)]),
    },
  ];
}

function failures(results: StudyResults): Content[] {
  const rows = failureRows(results);
  if (rows.length === 0) return [];
  return [
    paragraphs(failureTotal(results), ...leftOut(rows.length, LIMIT, 'kinds of failure', 'failures.csv')),
    htmlTable(failureColumns(results), rows.slice(0, LIMIT)),
    markup`<p>${results.truth ? 'truth.csv has no rows for these' : 'fits.csv lists every fit'}, ${results.management ? 'decisions.csv every decision, ' : ''}and <code>seatrial replay DIR --replicate K</code> runs one replicate again.</p>`,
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
  if (bias.some((row) => row.statistic === 'median')) statistics.push(RHO_DEFINITION);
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
    paragraphs(
      `With seatrial ${manifest.productVersion} (these results are from Node ${manifest.nodeVersion}), where DIR is the folder of this report:`,
    ),
    markup`<pre>seatrial run DIR/manifest.json --out OTHER</pre>\n`,
    paragraphs('Without the folder, save the scenario that this page holds as scenario.json and run:'),
    markup`<pre>seatrial run scenario.json --seed ${manifest.seed} --replicates ${manifest.replicates}</pre>\n`,
    markup`<details><summary>Scenario</summary><pre>${JSON.stringify(manifest.scenario, null, 2)}</pre></details>\n`,
    paragraphs(`The hash of its settings is ${manifest.scenarioHash}.`),
  ];
}
