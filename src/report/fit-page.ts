import { available } from '../estimators/diagnostics/diagnose.js';
import { mainSeries } from '../estimators/diagnostics/retrospective.js';
import { FigureFiles } from './figures/figure-files.js';
import {
  hindcastFigures,
  jitterFigure,
  profileFigure,
  retrospectiveFigures,
} from './figures/fit-diagnostic-figures.js';
import { estimateFigures, residualFigures } from './figures/fit-figures.js';
import type { Figure } from './figures/svg-figure.js';
import { betterOptimum, findingsOf, type Finding } from './fit-findings.js';
import { readRows } from './fit-read.js';
import { ESTIMATE_COLUMNS, estimateRows, objectiveLine, type LabelledFit } from './fit-summary.js';
import { htmlPage, paragraphs, type Section } from './html-page.js';
import { htmlTable } from './html-table.js';
import { markup, type Content } from './markup.js';
import { shorten } from './plain-text.js';

type Draw = (figures: readonly Figure[]) => Content;

const GRID =
  'display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 440px), 1fr)); gap: 0 20px';
const TITLE_WIDTH = 58;

/** File name to content: report.html and figures/*.svg. */
export function fitPage(fit: LabelledFit): Record<string, string> {
  const figureFiles = new FigureFiles();
  // A figure may be taken from the page, so it carries its own warning.
  const prefix = fit.status === 'converged' ? '' : 'NOT CONVERGED: ';
  const draw: Draw = (figures) =>
    markup`<div style="${GRID}">${figures.map((figure) =>
      figureFiles.add(figure.title, { ...figure, title: shorten(prefix + figure.title, TITLE_WIDTH) }),
    )}</div>\n`;
  const { residuals = [], notices = [] } = fit;
  const estimates = estimateRows(fit);
  const sections: Section[] = [
    ...(fit.read
      ? [
          {
            heading: 'Data',
            content: readRows(fit.read).map(
              ([label, text]) => markup`<p><strong>${label}</strong> ${text}</p>\n`,
            ),
          },
        ]
      : []),
    ...(notices.length > 0 ? [{ heading: 'Notices', content: paragraphs(...notices) }] : []),
    ...(estimates.length > 0
      ? [
          {
            heading: 'Estimates',
            content: [htmlTable(ESTIMATE_COLUMNS, estimates), seriesFigures(fit, draw)],
          },
        ]
      : []),
    ...[...new Set(residuals.map(({ table }) => table))].map((table) => ({
      heading: `Fit to ${table}`,
      content: draw(residualFigures(residuals.filter((row) => row.table === table))),
    })),
    ...diagnosticSections(fit, draw),
    { heading: 'Settings', content: markup`<pre>${JSON.stringify(fit.settings, null, 2)}</pre>` },
  ];
  const title = `${fit.estimator} on ${fit.data ?? 'the data'}`;
  return { 'report.html': htmlPage(title, opening(fit), sections), ...figureFiles.files };
}

function opening(fit: LabelledFit): Content {
  const { status, message = '', diagnostics } = fit;
  return [
    status === 'converged'
      ? paragraphs('The fit converged.')
      : warnings([`This fit did not converge (${status}): do not rely on these numbers. ${message}`]),
    warnings(betterOptimum(fit, diagnostics)),
    paragraphs(...objectiveLine(fit)),
  ];
}

/** An estimator's own series, such as F by fleet, are folded away. */
function seriesFigures(fit: LabelledFit, draw: Draw): Content {
  const main = mainSeries(fit);
  const others = Object.keys(fit.series).filter(
    (name) => !main.includes(name) && fit.series[name].length > 0,
  );
  return [
    draw(estimateFigures(fit, main)),
    others.length > 0
      ? markup`<details><summary>${others.length} more series</summary>${draw(estimateFigures(fit, others))}</details>\n`
      : '',
  ];
}

function warnings(texts: readonly string[]): Content {
  return texts.map((text) => markup`<p class="warning">${text}</p>\n`);
}

function diagnosticSections(fit: LabelledFit, draw: Draw): Section[] {
  const { retrospective, hindcast, jitter, profiles = [] } = fit.diagnostics ?? {};
  const findings = findingsOf(fit, fit.diagnostics);
  const section = <Result>(
    finding: Finding,
    result: Result | undefined,
    figuresOf: (result: Result) => Figure[],
  ): Section => ({
    heading: finding.heading,
    content: [
      paragraphs(finding.note),
      warnings(finding.warnings),
      finding.rows.length > 0 ? htmlTable(finding.header, finding.rows) : '',
      result === undefined ? '' : draw(figuresOf(result)),
    ],
  });
  return [
    ...findings.runsTest.map((each) => section(each, undefined, () => [])),
    ...findings.retrospective.map((each) =>
      section(each, available(retrospective), (result) => retrospectiveFigures(result, fit)),
    ),
    ...findings.hindcast.map((each) => section(each, available(hindcast), hindcastFigures)),
    ...findings.jitter.map((each) =>
      section(each, available(jitter), (result) => [jitterFigure(result, fit)]),
    ),
    ...findings.profiles.map((each, i) =>
      section(each, available(profiles[i]), (result) => [profileFigure(result)]),
    ),
  ];
}
