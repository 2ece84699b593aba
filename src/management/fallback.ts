// What a procedure does at a decision for which it has no new advice.
import { settingError, under } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import type { Procedure } from './plan.js';
import type { Advice } from './rule.js';
import type { Cycle, Response } from './settings.js';

/** Counting this failure. An empty response keeps the last advice. */
export function responseTo(failuresInARow: number, fallback: Cycle['fallback'] = {}): Response {
  return fallback.after && failuresInARow >= fallback.after.failures ? fallback.after : fallback;
}

/** The limits on size hold, and those on change do not. A cut never raises a limit. */
export function cutBy(
  share: number,
  last: Advice,
  { minTac = 0, maxTac = Infinity }: Cycle['limits'],
): Advice {
  if ('effort' in last) return { ...last, effort: (1 - share) * last.effort };
  return { catch: Math.min(maxTac, last.catch, Math.max(minTac, (1 - share) * last.catch)) };
}

/** A fallback for all procedures may name one of them, which then keeps its own last advice. */
export function fallbackProcedures<Named extends Pick<Procedure, 'name' | 'fallback'>>(
  { name, fallback }: Named,
  all: readonly Named[],
): Named[] {
  const named = [fallback?.procedure, fallback?.after?.procedure];
  return all.filter((other) => other.name !== name && named.includes(other.name));
}

/** Whether a yearly decision can be left without advice. A failed fit in season leaves the fishery open. */
export function canFallBack({ rule, standIn }: Procedure): boolean {
  if (rule.needs) return true;
  return rule.assessment === 'forecast' && !standIn;
}

/** Throws a SettingError if a procedure that the fallback names could not stand in for this one. */
export function checkFallback(procedure: Procedure, all: readonly Procedure[], isOwn: boolean): void {
  const { name, fallback, rule } = procedure;
  const check = (named: string | undefined): void => {
    if (named === undefined) return;
    const other = all.find((candidate) => candidate.name === named);
    const names = all.map((candidate) => candidate.name);
    if (!other) throw settingError([], `no such procedure. ${suggest(named, names)}`);
    if (other === procedure && isOwn) throw settingError([], 'expected another procedure than this one');
    if (!canFallBack(procedure)) return;
    if (other.rule.assessment === 'season') throw settingError([], `${named} decides only in season`);
    if (Boolean(other.rule.setsEffort) !== Boolean(rule.setsEffort))
      throw settingError([], `${name} and ${named} must both set a catch, or both an effort`);
  };
  under(['procedure'], () => {
    check(fallback?.procedure);
  });
  under(['after', 'procedure'], () => {
    check(fallback?.after?.procedure);
  });
}
