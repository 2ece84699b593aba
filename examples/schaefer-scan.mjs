// An estimator: Schaefer's model with a known growth rate, fitted to one index by narrowing a scan over K.
export default {
  settings: { r: 0.4 },
  forecast: 'production',
  check({ r }) {
    if (r <= 0 || r >= 2) throw new Error('r must lie between 0 and 2');
  },
  fit(data, { r }) {
    if (data.catch.some((row) => row.catch === null)) throw new Error('a catch is missing');
    if (new Set(data.index.map((row) => row.index)).size > 1) throw new Error('there is more than one index');
    const firstYear = data.catch[0].year;
    const catches = [];
    for (const row of data.catch)
      catches[row.year - firstYear] = (catches[row.year - firstYear] ?? 0) + row.catch;

    const biomassUnder = (K) => {
      const path = [K];
      for (const [t, caught] of catches.entries())
        path.push(Math.max(1e-6 * K, path[t] + r * path[t] * (1 - path[t] / K) - caught));
      return path;
    };
    const misfit = (K) => {
      const path = biomassUnder(K);
      const logRatios = data.index.map(({ year, value }) =>
        Math.log((2 * value) / (path[year - firstYear] + path[year - firstYear + 1])),
      );
      const logQ = logRatios.reduce((sum, ratio) => sum + ratio) / logRatios.length;
      return logRatios.reduce((sum, ratio) => sum + (ratio - logQ) ** 2, 0);
    };

    const [least, most] = [1, 1000].map((multiple) => multiple * Math.max(...catches));
    let K = Math.sqrt(least * most);
    for (let reach = Math.sqrt(most / least); reach > 1 + 1e-8; reach **= 1 / 20) {
      const candidates = Array.from({ length: 101 }, (_, step) => K * reach ** (step / 50 - 1));
      const misfits = candidates.map(misfit);
      K = candidates[misfits.indexOf(Math.min(...misfits))];
    }
    return {
      status: K > 1.01 * least && K < 0.99 * most ? 'converged' : 'on-bound',
      objective: misfit(K),
      quantities: { K: { estimate: K }, bmsy: { estimate: K / 2 }, msy: { estimate: (r * K) / 4 } },
      series: { biomass: biomassUnder(K).map((estimate, t) => ({ year: firstYear + t, estimate })) },
    };
  },
};
