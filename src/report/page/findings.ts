import {
  type FailureRow,
  PROJECTION_FAILED,
  SIMULATION_FAILED,
  type StudyResults,
} from '../../harness/study-results.js';
import { biasFindings } from '../bias/findings.js';
import { paragraphs } from '../html-page.js';
import { studySize } from '../labels.js';
import { managementFindings } from '../management/findings.js';
import { type Content, markup } from '../markup.js';
import { failureTotal } from '../problems.js';
import { EVIDENCE_NOTE } from './evidence.js';

export interface Findings {
  readonly lead: readonly string[];
  /** One for each estimator or procedure. */
  readonly points: readonly { readonly name: string; readonly text: string }[];
  readonly closing: readonly string[];
}

function caveatOf({ procedure, status }: FailureRow): string {
  if (status === SIMULATION_FAILED) return 'A failed simulation is in no mean, so the rest may mislead.';
  if (procedure === undefined)
    return 'Errors and coverage describe only the fits that converged, which may be the easier data sets.';
  return status === PROJECTION_FAILED
    ? 'A failed projection is in no statistic, which may flatter its procedure.'
    : 'A fallback is part of how a procedure performs.';
}

/** The top of the page: what was run, what failed, and what was found. */
export function opening(results: StudyResults): Content[] {
  const { description } = results.manifest;
  const total = failureTotal(results);
  const caveat = [...new Set(results.failures.map(caveatOf))].sort().join(' ');
  const findings = [managementFindings(results), biasFindings(results)].flatMap((own) => own ?? []);
  return [
    paragraphs(...(description === undefined ? [] : [description]), `${studySize(results)}.`),
    markup`<div id="findings"><h2>Findings</h2>\n`,
    results.failures.length > 0 ? markup`<p class="warning">${total} ${caveat}</p>\n` : paragraphs(total),
    findings.map(({ lead, points, closing }) => [
      paragraphs(...lead),
      points.length > 0
        ? markup`<ul>${points.map(({ name, text }) => markup`<li><b>${name}</b> ${text}</li>\n`)}</ul>\n`
        : '',
      paragraphs(...closing),
    ]),
    findings.length > 0 ? markup`<p class="note">${EVIDENCE_NOTE}</p>` : '',
    markup`</div>\n`,
  ];
}
