import { groups } from 'd3-array';
import type { PerformanceRow } from '../../harness/management-results.js';
import {
  MANAGEMENT_STATISTICS,
  managementStatistic,
  type Window,
} from '../../statistics/management-statistics.js';
import { formatEstimate, MISSING } from '../format-number.js';
import type { Tags } from '../page/choices.js';
import { isClear } from '../page/evidence.js';
import { inWindow, type View } from './views.js';

export interface Table {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly rowTags?: readonly Tags[];
}

/** Status, safety, yield and stability, each with a heading short enough for a terminal. */
const MAIN_STATISTICS = {
  pgk: 'green',
  risk1: 'risk',
  lowest_depletion: 'lowest',
  mean_catch: 'catch',
  aav: 'aav',
};

export const MAIN_NOTE =
  'Each value is ± its Monte Carlo standard error. Green: years neither overfished nor overfishing (pgk). ' +
  'Risk: years with SSB below the limit (risk1). Lowest: lowest SSB/SSBMSY, at the 15th percentile of replicates. ' +
  'Catch: yearly mean. Aav: yearly change in catch. Fallback: decisions with no new advice, after a failure or for want of new data. ' +
  'Failed: projections that could not be finished, which no statistic includes.';

const UNIT_SIGNS = { share: '%', ratio: '', t: 't' };

function withUnit(label: string, statistic: string): string {
  return `${label} ${UNIT_SIGNS[managementStatistic(statistic).unit]}`.trim();
}

function cellOf(rows: readonly PerformanceRow[], statistic: string): string {
  const row = rows.find((candidate) => candidate.statistic === statistic);
  if (!row || row.estimate === null) return MISSING;
  const scale = managementStatistic(statistic).unit === 'share' ? 100 : 1;
  return formatEstimate(scale * row.estimate, row.mcse === null ? null : scale * row.mcse);
}

/** Procedures by the main statistics, fallbacks and failures. */
export function mainTable({ performance }: View, window: Window): Table {
  const columns = Object.entries({ ...MAIN_STATISTICS, fallback_rate: 'fallback' });
  const procedures = groups(inWindow(performance, window), (row) => row.procedure);
  return {
    header: ['procedure', ...columns.map(([name, label]) => withUnit(label, name)), 'failed'],
    rowTags: procedures.map(([procedure]) => ({ procedure })),
    rows: procedures.map(([procedure, rows]) => [
      procedure,
      ...columns.map(([name]) => cellOf(rows, name)),
      String(rows[0].nFailed),
    ]),
  };
}

/** Every statistic by procedure. A value that rests on fewer replicates than were run says on how many. */
export function fullTable({ performance }: View, window: Window, replicates: number): Table {
  const procedures = groups(inWindow(performance, window), (row) => row.procedure);
  const counted = (rows: readonly PerformanceRow[], name: string): string => {
    const { n = 0 } = rows.find(({ statistic }) => statistic === name) ?? {};
    return `${cellOf(rows, name)}${n > 0 && n < replicates ? ` (n ${n})` : ''}`;
  };
  return {
    header: ['statistic', ...procedures.map(([procedure]) => procedure)],
    rows: [
      ...MANAGEMENT_STATISTICS.map(({ name }) => [
        withUnit(name, name),
        ...procedures.map(([, rows]) => counted(rows, name)),
      ]),
      ['failed projections', ...procedures.map(([, rows]) => String(rows[0].nFailed))],
    ],
  };
}

/** Pairs of procedures by the main statistics. */
export function differenceTable({ differences }: View, window: Window): Table {
  const columns = Object.entries(MAIN_STATISTICS);
  const pairs = groups(inWindow(differences, window), (row) => `${row.procedure}\0${row.baseline}`);
  return {
    header: ['procedure', 'less', ...columns.map(([name, label]) => withUnit(label, name))],
    rowTags: pairs.map(([, [{ procedure, baseline }]]) => ({ procedure, baseline })),
    rows: pairs.map(([, rows]) => [
      rows[0].procedure,
      rows[0].baseline,
      ...columns.map(([name]) => {
        const row = rows.find(({ statistic }) => statistic === name);
        const text = cellOf(rows, name);
        const shown = Number.parseFloat(text);
        return `${shown > 0 ? '+' : ''}${text}${isClear(row) ? ' *' : ''}`;
      }),
    ]),
  };
}
