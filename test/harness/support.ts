import { setTimeout } from 'node:timers/promises';
import { expect } from 'vitest';
import { runStudy } from '../../dist/index.js';
import { scratchFolder } from '../support/helpers.js';

/** Drawn parameters, two fleets, a CPUE and a survey, and an estimator that takes its curve from the stock. */
export const MIXED = {
  name: 'mixed',
  seed: 7,
  replicates: 40,
  operatingModel: {
    preset: 'swordfish-high',
    naturalMortality: { uniform: [0.3, 0.5] },
    recruitment: { sd: 0.3, autocorrelation: 0.3 },
    fleets: { 'gill, net': { selectivity: { type: 'logistic', a50: 3, a95: 5 }, share: 0.5 } },
    history: { years: 20, fishing: 'two-way', effortSd: 0.1 },
  },
  observation: {
    catch: { cv: 0.05 },
    indices: {
      survey: { selectivity: { type: 'knife-edge', age: 4 }, timing: 0.5, missingRate: 0.1 },
      longline: { cv: 0.1 },
    },
  },
  estimators: {
    'schaefer, "free"': { type: 'pella-tomlinson', indices: ['longline'] },
    implied: { type: 'pella-tomlinson', preset: 'implied', indices: ['longline', 'survey'] },
  },
  vary: { 'operatingModel.recruitment.steepness': [0.7, 0.9] },
};

/** The estimator's own equations. */
export const PRODUCTION = {
  name: 'production',
  replicates: 3,
  operatingModel: { type: 'pella-tomlinson', K: 1000, cmax: 0.1, history: { years: 30, fishing: 'two-way' } },
  observation: { indices: { cpue: { cv: 0.02 } } },
  estimators: { schaefer: { type: 'pella-tomlinson' } },
};

export function run(scenario, options = {}) {
  return runStudy(scenario, { workers: 1, report: false, ...options, out: options.out ?? scratchFolder() });
}

/** Two cells pooled by weight, with fallbacks, drawn scoring, and names that need quoting. */
export const MANAGED = {
  ...PRODUCTION,
  name: 'managed',
  replicates: 12,
  observation: { indices: { cpue: { cv: 0.3, missingRate: 0.5 } } },
  estimators: { '=a, "b"': { type: 'pella-tomlinson' } },
  vary: { 'operatingModel.cmax': [0.05, 0.1] },
  weights: { 'operatingModel.cmax': [3, 1] },
  management: {
    years: 4,
    interval: 2,
    limitReference: { uniform: [0.4, 1.2] },
    procedures: {
      '-model\nbased': { estimator: '=a, "b"', rule: 'hockey-stick' },
      greedy: { rule: { type: 'constant-catch', catch: 400 } },
    },
  },
};

/** Starts a run, and breaks it off once that many replicates are done. */
export async function stopAfter(count, scenario, options) {
  const onProgress = ({ done }) => {
    if (done >= count) throw new Error('stopped');
  };
  await expect(run(scenario, { ...options, onProgress })).rejects.toThrow('stopped');
}

export async function until(condition) {
  while (!condition()) await setTimeout(20);
}
