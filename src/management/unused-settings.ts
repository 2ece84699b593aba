import { flatGroup } from 'd3-array';
import type { TableName } from '../data/data-set.js';
import { ESTIMATORS } from '../estimators/registry.js';
import { abridged } from '../settings/short-text.js';
import { canFallBack } from './fallback.js';
import type { Procedure, Surroundings } from './plan.js';
import type { ManagementSettings } from './settings.js';

interface Unused {
  readonly setting: string;
  readonly reason: string;
  /** Nobody expects it to move a constant rule, if it was written for all and serves another. */
  readonly isObvious?: boolean;
}

/** A notice for each setting that was moved from its default, and that cannot affect some procedure. */
export function unusedSettings(
  settings: ManagementSettings,
  procedures: readonly Procedure[],
  surroundings: Surroundings,
): string[] {
  const found = procedures.flatMap((procedure) =>
    unusedBy(procedure, settings, surroundings).map((unused) => ({ ...unused, name: procedure.name })),
  );
  const servesNone = (setting: string): boolean =>
    found.filter((unused) => unused.setting === setting).length === procedures.length;
  const told = found.filter(
    ({ setting, name, isObvious }) =>
      !isObvious || servesNone(setting) || setting.split('.')[0] in settings.procedures[name],
  );
  return flatGroup(
    told,
    ({ setting }) => setting,
    ({ reason }) => reason,
  ).map(
    ([setting, reason, cases]) =>
      `${setting} has no effect on ${abridged(cases.map(({ name }) => name))}: ${reason}.`,
  );
}

function unusedBy(
  procedure: Procedure,
  { allocation }: ManagementSettings,
  surroundings: Surroundings,
): Unused[] {
  const { rule, standIn, dataLag, interval, managementLag, limits, fallback } = procedure;
  const isConstant = !rule.assessment && !rule.needs;
  const inSeason =
    rule.assessment === 'season' && 'it decides each month of the season, from all earlier months';
  const seesTruth = standIn && 'a stand-in sees the stock as it is';
  const unvarying = isConstant && 'its advice never varies';
  const limitsChange = limits.maxIncrease !== undefined || limits.maxDecrease !== undefined;
  const read = tablesRead(procedure, surroundings);
  const lags = typeof dataLag === 'number' ? [] : Object.entries(dataLag);
  const candidates: [setting: string, reason: string | false | undefined, isObvious?: boolean][] = [
    ['dataLag', dataLag !== 1 && (inSeason || (read.length === 0 && (seesTruth ?? unvarying))), isConstant],
    ...lags.map(([table, lag]): [string, string | false, boolean] => [
      `dataLag.${table}`,
      lag !== 1 && read.length > 0 && !read.includes(table as TableName) && 'it reads no such data',
      true,
    ]),
    ['interval', interval !== 1 && (inSeason || (!limitsChange && unvarying)), isConstant],
    ['managementLag', managementLag !== 0 && inSeason],
    ['limits', Object.keys(limits).length > 0 && rule.setsEffort && 'it sets effort, not a catch'],
    [
      'limits.whenAbove',
      limits.whenAbove !== undefined &&
        !rule.setsEffort &&
        (limitsChange ? !rule.assessment && 'it estimates no biomass' : 'there is no limit on change'),
    ],
    ['allocation', allocation && rule.setsEffort && "it sets effort, in the last historical year's pattern"],
    ['fallback', fallback && !canFallBack(procedure) && (inSeason || 'it always has advice'), !inSeason],
  ];
  return candidates.flatMap(([setting, reason, isObvious]) => (reason ? { setting, reason, isObvious } : []));
}

function tablesRead({ rule, estimator = '' }: Procedure, { estimators, outline }: Surroundings): TableName[] {
  const fitted = estimators.get(estimator);
  // Users' own estimators are handed every table.
  if (fitted && !ESTIMATORS.includes(fitted.estimator)) return [...outline.tables];
  const wanted = [
    rule.needs,
    rule.uses,
    fitted?.estimator.needs(fitted.settings),
    fitted?.estimator.uses,
  ].flat();
  return outline.tables.filter((table) => wanted.includes(table));
}
