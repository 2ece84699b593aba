/** A projection from 2001 on. Lists that are left out describe a healthy stock. */
export function projection(procedure, { ssb = [], f = [], catches = [], shortfalls = [], decisions = [] }) {
  const length = Math.max(ssb.length, f.length, catches.length, shortfalls.length);
  const years = Array.from({ length }, (_, i) => ({
    ...{ year: 2001 + i, ssb: 1000 * (ssb[i] ?? 2), ssbRatio: ssb[i] ?? 2, fRatio: f[i] ?? 0.5 },
    ...{ catch: catches[i] ?? 50, shortfall: shortfalls[i] },
  }));
  const limits = decisions.filter(({ kind }) => kind === 'tac');
  const logged = decisions.map((own) => ({
    previousAdvice: [{ advice: 80 }, ...limits][limits.indexOf(own)]?.advice,
    ...own,
  }));
  return { procedure, years, decisions: logged, notices: [] };
}

export function failedProjection(procedure) {
  return { procedure, failure: 'it broke', years: [], decisions: [], notices: [] };
}

export function decision(year, advice, more = {}) {
  return { year, adviceYear: year, status: 'ok', kind: 'tac', advice, fallback: false, ...more };
}

/** Its history is the year 2000, with a catch of 80. */
export function loop(projections, { msy = 100, windows = [[2001, 2002]] } = {}) {
  const history = [{ year: 2000, ssb: 900, ssbRatio: 0.9, fRatio: 1.2, catch: 80 }];
  return { history, msy, projections, scoring: { windows, limitReference: 0.4, shutdownCatch: 0.1 } };
}
