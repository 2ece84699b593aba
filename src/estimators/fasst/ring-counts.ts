import type { OtolithRecord } from '../../data/data-set.js';
import { InputError } from '../../settings/input-error.js';

/** Ring counts read as exact ages make fish half a year too young, which can nearly double k. */
export function refuseRingCounts(otoliths: readonly OtolithRecord[]): void {
  const ages = new Set(otoliths.filter(({ plusGroup }) => !plusGroup).map(({ age }) => age));
  if (ages.size > 1 && [...ages].every(Number.isInteger)) {
    throw new InputError(
      'otoliths: every age is a whole number, as ring counts are. Add the share of a year from the month of birth to that of capture.',
    );
  }
}
