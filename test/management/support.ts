import { expect } from 'vitest';
import { replicateRunner } from '../../src/harness/replicate.js';
import { withPreset } from '../../src/scenarios/cells.js';

export const SWORDFISH = { preset: 'swordfish-high', history: { firstYear: 1971, years: 30 } };
export const NOISY = { ...SWORDFISH, recruitment: { sd: 0.4 } };
export const BIGEYE = { preset: 'bigeye', grid: { width: 10 }, history: { firstYear: 1991, years: 10 } };
export const FITTED = {
  observation: { indices: { longline: { cv: 0.1 } } },
  estimators: { model: { type: 'pella-tomlinson', preset: 'implied' } },
};

export const replicateOf = (scenario, replicate = 1) => replicateRunner(withPreset(scenario), 1)(replicate);

export function loop(operatingModel, procedure, management = {}, more = {}) {
  const { closedLoop, history } = replicateOf({
    operatingModel,
    management: { ...management, procedures: { only: procedure } },
    ...more,
  });
  const [projection] = closedLoop.projections;
  expect(projection.failure).toBeUndefined();
  return { ...projection, past: closedLoop.history, reference: history.truth.reference };
}

export const TWO_FLEETS = {
  ages: [1, 12],
  naturalMortality: 0.2,
  mass: [0.1, 0.3, 0.6, 1, 1.5, 2, 2.5, 3, 3.4, 3.7, 3.9, 4],
  maturity: { type: 'knife-edge', age: 4 },
  recruitment: { steepness: 0.75 },
  fleets: {
    small: { selectivity: [0.5, 1, 1, 0.5, 0.2, 0, 0, 0, 0, 0, 0, 0] },
    large: { selectivity: [0, 0, 0, 0.2, 0.5, 1, 1, 1, 1, 1, 1, 1] },
  },
  history: { firstYear: 1971, years: 30 },
};
