import type { DataSet } from '../data/data-set.js';
import { inOrder } from '../scenarios/overrides.js';
import {
  compareGroupings,
  type Grouping,
  type GroupingRow,
  groupingsOf,
} from '../estimators/fasst/groupings.js';
import { InputError } from '../settings/input-error.js';
import { asTree, valueAt } from '../settings/tree.js';
import { type Fit, fit, type FitOptions } from './fit.js';

export interface ZoneOptions extends Pick<FitOptions, 'settings' | 'set' | 'progress'> {
  /** To compare with the full map. Default: every way of merging adjacent zones. */
  readonly groupings?: readonly Grouping[];
}

const MOST_GROUPINGS = 32;

export function describeGrouping(grouping: Grouping): string {
  return grouping.length === 0 ? 'none' : grouping.map((group) => group.join('+')).join(', ');
}

/** Fits FASST to the same data with its zones merged in several ways. The first row is the full map. */
export function compareZones(
  data: DataSet | string,
  { groupings, set = {}, progress, ...options }: ZoneOptions = {},
): { rows: GroupingRow[]; notices: string[] } {
  const fitOf = (grouping: Grouping): { grouping: Grouping; fit: Fit } => {
    const merge = Object.fromEntries(grouping.map((group) => [group.join('+'), group]));
    const result = fit('fasst', data, {
      ...options,
      set: grouping.length > 0 ? inOrder(set, { merge }) : set,
      standardErrors: false,
      progress: (line) => progress?.(`merging ${describeGrouping(grouping)}: ${line}`),
    });
    if (Object.keys(asTree(result.settings.merge)).length > grouping.length)
      throw new InputError('merge: leave this setting out, since the groupings take its place');
    return { grouping, fit: result };
  };
  // Those that were asked for go first, so that a misspelt zone is refused early.
  const asked = groupings?.map(fitOf);
  const full = fitOf([]);
  const fits = [full, ...(asked ?? adjacentGroupings(full.fit).map(fitOf))];
  return { rows: compareGroupings(fits), notices: [...new Set(fits.flatMap((each) => each.fit.notices))] };
}

function adjacentGroupings({ conditioned }: Fit): Grouping[] {
  if (!conditioned) return [];
  const { zones, movement } = conditioned.operatingModel;
  const names = Object.keys(asTree(zones));
  if (names.length < 2) throw new InputError('the model has one zone, so there is nothing to merge');
  const borders = Object.values(asTree(movement)).map((border) => valueAt(border, ['between']) as string[]);
  const all = groupingsOf(names, borders, MOST_GROUPINGS);
  if (!all)
    throw new InputError(`these zones merge in over ${MOST_GROUPINGS} ways; choose some with --merge`);
  return all.slice(1);
}
