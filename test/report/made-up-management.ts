import { cross, range } from 'd3-array';
import { MANAGEMENT_STATISTICS } from '../../src/statistics/management-statistics.js';
import { madeUpResults } from './made-up-results.js';

const WINDOWS = [
  [2005, 2034],
  [2020, 2034],
];

/** Summaries in which later procedures, and later cells, fish harder. They are smooth, and no model made them. */
export function madeUpManagement({ procedures, weights = undefined, replicates = 100, ...options }) {
  const base = madeUpResults({ estimators: {}, ...options });
  const cells = base.cells.map(({ scenario }) => scenario);
  const scenarios = weights ? [...cells, 'pooled'] : cells;
  const pressure = (scenario, procedure) =>
    0.1 +
    (0.6 * procedures.indexOf(procedure)) / procedures.length +
    (scenario === 'pooled' ? 0 : 0.01 * scenario);
  const valueOf = (scenario, procedure, { name, unit }) => {
    const share = pressure(scenario, procedure);
    return unit === 't' ? 2000 * Math.sqrt(share) : name === 'pgk' ? 1 - share : share ** 2;
  };
  const rowsOf = (names, estimateOf) =>
    cross(
      scenarios,
      names,
      MANAGEMENT_STATISTICS,
      WINDOWS,
      (scenario, who, statistic, [yearFrom, yearTo]) => ({
        ...{ scenario, ...who, statistic: statistic.name, yearFrom, yearTo, n: replicates, nFailed: 0 },
        ...{ estimate: estimateOf(scenario, who, statistic), mcse: statistic.unit === 't' ? 20 : 0.01 },
      }),
    );
  const pairs = procedures.flatMap((procedure, i) =>
    procedures.slice(i + 1).map((baseline) => ({ procedure, baseline })),
  );
  const years = [
    ...range(1975, 2005).map((year) => ({ procedure: '', year })),
    ...cross(procedures, range(2005, 2035), (procedure, year) => ({ procedure, year })),
  ];
  const stateOf = (scenario, { procedure, year }) => {
    const share =
      procedure === ''
        ? (year - 1974) / 40
        : 0.75 + (pressure(scenario, procedure) - 0.75) * (1 - 0.85 ** (year - 2004));
    return { ssb_ssbmsy: 2.2 * (1 - share), f_fmsy: 2 * share, catch: 2000 * Math.sqrt(share) };
  };
  const pointsOf = (count, when) =>
    cross(cells, range(1, count + 1), when, (scenario, replicate, at) => {
      const { ssb_ssbmsy, f_fmsy, catch: caught } = stateOf(scenario, at);
      const noise = (phase) => 1 + 0.3 * Math.sin(phase * replicate + at.year);
      return {
        scenario,
        replicate,
        ...at,
        ssbSsbmsy: ssb_ssbmsy * noise(7),
        fFmsy: f_fmsy * noise(3),
        catch: caught * noise(5),
      };
    });
  const management = {
    performance: rowsOf(
      procedures.map((procedure) => ({ procedure })),
      (scenario, { procedure }, statistic) => valueOf(scenario, procedure, statistic),
    ),
    differences: rowsOf(
      pairs,
      (scenario, { procedure, baseline }, statistic) =>
        valueOf(scenario, procedure, statistic) - valueOf(scenario, baseline, statistic),
    ),
    bands: cross(scenarios, years).flatMap(([scenario, at]) =>
      Object.entries(stateOf(scenario, at)).map(([quantity, q50]) => ({
        ...{ scenario, ...at, quantity, n: replicates },
        ...{ q05: 0.7 * q50, q25: 0.9 * q50, q50, q75: 1.1 * q50, q95: 1.3 * q50 },
      })),
    ),
    examples: pointsOf(3, years),
    kobe: pointsOf(
      100,
      years.filter(({ year }) => year === 2034),
    ),
  };
  const settings = cells.map(() => ({ management: { limitReference: 0.4, shutdownCatch: 0.1 } }));
  return { ...base, manifest: { ...base.manifest, weights, replicates, cells: settings }, management };
}
