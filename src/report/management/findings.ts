import { greatest } from 'd3-array';
import { type PerformanceRow, POOLED } from '../../harness/management-results.js';
import type { StudyResults } from '../../harness/study-results.js';
import type { Window } from '../../statistics/management-statistics.js';
import { formatEstimate, plural } from '../format-number.js';
import { cellList } from '../labels.js';
import { canJudge, FEWEST_REPLICATES, inWords, isClear, type Judged } from '../page/evidence.js';
import type { Findings } from '../page/findings.js';
import { longFallbackIn } from './long-fallbacks.js';
import { inWindow, poolCaveat, rowOf, settingValues, type View, viewsOf, windowLabel } from './views.js';

/** Yield, status, safety and stability. */
const MEASURES = [
  { statistic: 'mean_catch', name: 'mean catch', scale: 1, unit: ' t', step: ' t' },
  { statistic: 'pgk', name: 'time in the Kobe green', scale: 100, unit: '%', step: ' points' },
  { statistic: 'risk1', name: 'risk', scale: 100, unit: '%', step: ' points' },
  { statistic: 'aav', name: 'yearly change in catch', scale: 100, unit: '%', step: ' points' },
] as const;

/** Sets every procedure against the one with the largest catch, in the pool or else the first cell. */
export function managementFindings(results: StudyResults): Findings | undefined {
  const views = viewsOf(results);
  if (views.length === 0) return undefined;
  const view = views.find(({ performance }) => performance.some(({ estimate }) => estimate !== null));
  if (!view) return { lead: ['No procedure has results to compare.'], points: [], closing: [] };
  const [window] = view.windows;
  const catches = inWindow(view.performance, window).filter(({ statistic }) => statistic === 'mean_catch');
  const baseline = greatest(catches, (row) => row.estimate ?? -Infinity)?.procedure ?? view.procedures[0];
  const others = view.procedures.filter((name) => name !== baseline);
  const lead = [
    `${view.heading === '' ? 'For' : `${view.heading}, for`} ${windowLabel(window)}.`,
    `Risk is the share of years with SSB below ${settingValues(results, 'limitReference')} SSBMSY, and points are percentage points.`,
    ...(others.length > 0
      ? [
          `Each procedure is compared, in the same replicates, with ${baseline}, which has the highest estimate of mean catch.`,
        ]
      : []),
    ...(view.windows.length > 1 ? ['Other windows may rank them differently.'] : []),
    ...poolCaveat(results, views),
  ].join(' ');
  const points = [baseline, ...others].map((name) => {
    const finding = name === baseline ? levels(view, window, name) : trade(view, window, name, baseline);
    return { name, text: [finding, ...mishaps(view, window, name)].join(' ') };
  });
  const rest = views.filter((other) => other !== view && !other.isInPool);
  return { lead: [lead], points, closing: riskElsewhere(results, view, rest, window) };
}

function amount(estimate: number, mcse: number | null, scale: number): string {
  return formatEstimate(scale * estimate, mcse === null ? null : scale * mcse);
}

function levels(view: View, window: Window, procedure: string): string {
  const values = MEASURES.flatMap(({ statistic, name, scale, unit }) => {
    const { estimate = null, mcse = null } = rowOf(view, window, procedure, statistic) ?? {};
    return estimate === null ? [] : `${name} ${amount(estimate, mcse, scale)}${unit}`;
  });
  return values.length > 0 ? `has ${inWords(values)}.` : 'has no results.';
}

function trade(view: View, window: Window, procedure: string, baseline: string): string {
  const pair = [procedure, baseline];
  const rows = inWindow(view.differences, window).filter(
    (row) => pair.includes(row.procedure) && pair.includes(row.baseline),
  );
  const compared = MEASURES.flatMap((measure) => {
    const row = rows.find(({ statistic }) => statistic === measure.statistic);
    return canJudge(row) ? { ...measure, row } : [];
  });
  if (compared.length === 0)
    return `${levels(view, window, procedure)} Too few replicates to compare it (that takes ${FEWEST_REPLICATES}).`;
  const clear = compared
    .filter(({ row }) => isClear(row))
    .map(({ name, scale, step, row }) => {
      const isMore = row.estimate > 0 === (row.procedure === procedure);
      return `${amount(Math.abs(row.estimate), row.mcse, scale)}${step} ${isMore ? 'more' : 'less'} ${name}`;
    });
  const unclear = compared.filter(({ row }) => !isClear(row)).map(({ name }) => name);
  const rest = unclear.length > 0 ? [`no clear difference in ${inWords(unclear, 'or')}`] : [];
  return `has ${[...(clear.length > 0 ? [inWords(clear)] : []), ...rest].join(', with ')}.`;
}

function mishaps(view: View, window: Window, procedure: string): string[] {
  const { estimate = null, mcse = null, nFailed = 0 } = rowOf(view, window, procedure, 'fallback_rate') ?? {};
  const runs = longFallbackIn(view, window, procedure);
  return [
    ...(estimate ? [`${amount(estimate, mcse, 100)}% of its decisions fell back.`] : []),
    ...(runs === undefined ? [] : [`It ${runs}`]),
    ...(nFailed > 0 ? [`${plural(nFailed, 'projection')} failed.`] : []),
  ];
}

/** Where risk is clearly higher than in the main view. */
function riskElsewhere(
  { manifest }: StudyResults,
  main: View,
  others: readonly View[],
  window: Window,
): string[] {
  const comparisons = main.procedures.map((procedure) => {
    const base = rowOf(main, window, procedure, 'risk1');
    if (!canJudge(base)) return { procedure, judged: [], higher: [] };
    const judged = others.map((view) => rowOf(view, window, procedure, 'risk1')).filter(canJudge);
    // Cells share random streams. The sum of two errors bounds that of their difference, whatever the correlation.
    const isHigher = ({ estimate, mcse, n }: Judged<PerformanceRow>): boolean =>
      estimate > base.estimate &&
      isClear({ estimate: estimate - base.estimate, mcse: mcse + base.mcse, n: Math.min(n, base.n) });
    return { procedure, judged, higher: judged.filter(isHigher) };
  });
  const cellsOf = (rows: readonly PerformanceRow[]): number[] =>
    rows.flatMap(({ scenario }) => (scenario === POOLED ? [] : scenario));
  const cells = cellsOf(comparisons.flatMap(({ judged }) => judged));
  if (cells.length === 0) return others.length > 0 ? ['The other cells are in the tables below.'] : [];
  const kind = cells.every((cell) => manifest.weights?.[cell - 1] === 0) ? 'Robustness tests' : 'Other cells';
  const than = main.scenario === POOLED ? 'the pool' : `cell ${main.scenario}`;
  const worse = comparisons.flatMap(({ procedure, higher }) => {
    const worst = greatest(higher, (row) => row.estimate);
    if (!worst) return [];
    return `${procedure} in ${cellList(cellsOf(higher))} (reaching ${amount(worst.estimate, worst.mcse, 100)}%)`;
  });
  const verdict =
    worse.length > 0
      ? `risk is clearly higher than in ${than} for ${worse.join('; ')}`
      : `no procedure's risk is clearly higher than in ${than}`;
  return [`${kind} (${cellList(cells)}): ${verdict}.`];
}
