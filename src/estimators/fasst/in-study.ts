import { greatest } from 'd3-array';
import type { DataOutline } from '../../data/data-set.js';
import type { KnownBiology } from '../../data/known-biology.js';
import { type SettingPath, settingError } from '../../settings/input-error.js';
import { parseSettings } from '../../settings/parse-settings.js';
import { isList, isTree, type Tree, valueAt } from '../../settings/tree.js';
import { checkSettings } from './check-settings.js';
import { LEAST_STEEPNESS } from './recruitment.js';
import { type FasstSettings, fasstSettings } from './settings.js';
import { trueSettings } from './true-settings.js';

const USUAL_OFFSET = 0.3;
/** What a study estimates unless it is told otherwise. Movement joins them where tags are fitted. */
const ESTIMATED =
  /^(naturalMortality|recruitment\.r0|zones\..*\.recruitShare)$|growth\.(linf|k)$|\.catchability$|\.selectivity\.(l50|l95|peakLength|leftSd|rightSd)$/;
const MOVEMENT = /^movement\..*\.rate(\.[01])?$/;
/** These start from the data. */
const SCALES = /^recruitment\.r0$|\.catchability$/;
/** These start below the truth, and the rest above. Linf must stay on the grid, and shares below 1. */
const LOW =
  /\.(linf|l50|l95|peakLength|length|steepness|shareOfLinf|final|offset|initialSurvival|1)$|eporting/;

export function check(settings: FasstSettings, outline: DataOutline): void {
  checkSettings(settings);
  const { catchUnit = outline.catchUnit } = settings;
  if (catchUnit !== outline.catchUnit)
    throw settingError(['catchUnit'], `the catch is observed in ${outline.catchUnit}`);
  for (const table of ['tags', 'otoliths', 'lengths'] as const) {
    if (settings[table] && !outline.tables.includes(table))
      throw settingError([table], `observation.${table} gives no such data`);
  }
}

/** Lays the settings over the operating model's, and gives each estimated parameter a start away from its truth. */
export function assume(settings: FasstSettings, { fasst }: KnownBiology): FasstSettings {
  const { startOffset = USUAL_OFFSET, ...written } = settings;
  const inStudy = { standardErrors: false, ...written };
  if (!fasst) return inStudy;
  const truth = trueSettings(fasst, written);
  const fitsTags = truth.tags !== undefined;
  const anchor = largestShare(truth);
  const resolve = (value: unknown, own: unknown, path: SettingPath): unknown => {
    const name = path.join('.');
    if (typeof value === 'number') {
      if (own === 'known') return value;
      if (isList(own)) return own.map((side, at) => resolve(value, side, [...path, at]));
      const isUsual = ESTIMATED.test(name) || (fitsTags && MOVEMENT.test(name));
      if (own === undefined && (!isUsual || value === 0 || name === anchor)) return value;
      const estimated = own === undefined || own === 'estimate' ? {} : own;
      if (!isTree(estimated) || 'type' in estimated || 'start' in estimated) return estimated;
      if (SCALES.test(name)) return Object.keys(estimated).length > 0 ? estimated : 'estimate';
      return { start: startAway(name, value, startOffset, estimated.bounds), ...estimated };
    }
    if (isList(value)) {
      if (typeof own === 'number' || valueAt(own, ['start']) !== undefined) return own;
      if (isList(own) && own.length !== value.length) return own;
      return value.map((item, at) => resolve(item, isList(own) ? own[at] : own, [...path, at]));
    }
    if (!isTree(value)) return own ?? value;
    // A curve of another type, or a number in place of a curve, stands alone.
    if (own !== undefined && (!isTree(own) || own.type !== value.type)) return own;
    const keys = Object.keys(value).map((key) => [
      key,
      resolve(value[key], valueAt(own, [key]), [...path, key]),
    ]);
    return { ...own, ...Object.fromEntries(keys) } as Tree;
  };
  return parseSettings(fasstSettings, resolve(truth, inStudy, []));
}

/** The path of the recruit share that stays fixed, to set the scale of the others. */
function largestShare({ zones }: Tree): string {
  const shareOf = (zone: string): number => Number(valueAt(zones, [zone, 'recruitShare']));
  return `zones.${greatest(Object.keys(zones as Tree), shareOf) ?? ''}.recruitShare`;
}

function startAway(name: string, truth: number, offset: number, bounds: unknown): number {
  const away = name.endsWith('.peakMonth')
    ? truth + 3 * offset
    : /(ana|cata)bolicExponent$/.test(name)
      ? truth + offset / 3
      : truth * (LOW.test(name) ? 1 - offset : 1 + offset);
  const least = name.endsWith('.steepness') ? LEAST_STEEPNESS : -Infinity;
  const [lower = least, upper = Infinity] = isList(bounds) ? bounds.map(Number) : [];
  return Math.min(upper, Math.max(lower, Number(away.toPrecision(6))));
}
