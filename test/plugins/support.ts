import { resolve } from 'node:path';
// From dist/, since a command is watched by a process that cannot load TypeScript.
import { replicateRunner } from '../../dist/harness/replicate.js';
import { loadStudy } from '../../dist/scenarios/load-study.js';
import { scratchFolder } from '../support/helpers.js';

export const EXAMPLES = resolve(import.meta.dirname, '../../examples');

/** A Schaefer stock, observed exactly. */
export const STOCK = {
  operatingModel: { type: 'pella-tomlinson', K: 1000, cmax: 0.1, history: { firstYear: 2001, years: 10 } },
  observation: { indices: { survey: { cv: 0.1 } } },
};

export const studyOf = (files, sections) =>
  loadStudy({ ...STOCK, folder: scratchFolder(files), ...sections });

export const replicateOf = (files, sections, replicate = 1) =>
  replicateRunner(studyOf(files, sections).cells[0].settings, 1)(replicate);

export const fitOf = (files, estimator) =>
  replicateOf(files, { estimators: { mine: estimator } }).fits[0].assessment;

/** The only procedure's decisions, under half of FMSY. */
export function decisionsOf(files, estimator, management = {}) {
  const procedures = { half: { estimator: 'mine', rule: { type: 'constant-f', target: 0.5 } } };
  const sections = { estimators: { mine: estimator }, management: { years: 1, ...management, procedures } };
  return replicateOf(files, sections).closedLoop.projections[0].decisions;
}

export const REPORT = `{ status: 'converged', quantities: { K: { estimate: 1 } } }`;
