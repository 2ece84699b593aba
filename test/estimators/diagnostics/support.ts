import { z } from 'zod';
import { pellaTomlinson } from '../../../src/estimators/pella-tomlinson/index.js';

/** A subject whose fit is whatever `answer` returns, and converged unless that says otherwise. */
export function stubSubject(data, answer, settings = {}) {
  const blank = { status: 'converged', objective: 0, maxGradient: 0, quantities: {}, series: {} };
  const estimator = {
    type: 'stub',
    settings: z.looseObject({}),
    fit: (data, settings, options) => ({ ...blank, ...answer(data, options, settings) }),
  };
  return { estimator, settings, data, fit: estimator.fit(data, settings, {}) };
}

export function productionSubject(data, written = {}) {
  const settings = pellaTomlinson.settings.parse(written);
  const fit = pellaTomlinson.fit(data, settings, { standardErrors: true, residuals: true, state: true });
  return { estimator: pellaTomlinson, settings, data, fit };
}

export const rowsFrom = (firstYear, estimates) =>
  estimates.map((estimate, i) => ({ year: firstYear + i, estimate }));
export const catchesIn = (...years) => years.map((year) => ({ year, fleet: 'all', catch: 1 }));
