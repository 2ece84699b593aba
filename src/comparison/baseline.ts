// One verification beside an earlier one.
import { InputError } from '../settings/input-error.js';
import { ROUNDING } from '../verification/check.js';
import type { VerificationRecord } from '../verification/record.js';

export const DEFAULT_BASELINE_TOLERANCE = 0.1;

/** One error or order, in the baseline and now. */
export interface CheckChange {
  /** Empty for a formula. */
  readonly scheme: string;
  readonly check: string;
  /** An order is better when higher. The error of the lowest density is how far it lies below zero. */
  readonly measure: 'error' | 'order';
  /** Null if it is not a number. */
  readonly before: number | null;
  readonly now: number | null;
  /** As a share of `before`. Null where there is no such share, as from an error at rounding level. */
  readonly change: number | null;
  readonly verdict: 'worse' | 'better' | 'same';
  /** Where the verdict is not from the size of the change. */
  readonly reason?:
    'not a number' | 'newly waived' | 'newly failing' | 'no longer waived' | 'no longer failing';
}

/** A check, or without one a whole scheme. */
export interface Unpaired {
  readonly scheme: string;
  readonly check?: string;
}

export interface BaselineComparison {
  /** Nothing is worse, and no check fails its own limit. */
  readonly passed: boolean;
  readonly tolerance: number;
  /** The schemes that were compared, by name. */
  readonly pairs: readonly { readonly before: string; readonly now: string }[];
  readonly changes: readonly CheckChange[];
  /** Schemes and checks that could not be compared. */
  readonly onlyBefore: readonly Unpaired[];
  readonly onlyNow: readonly Unpaired[];
  /** The checks that now fail their own limits, whatever the baseline says. */
  readonly failing: readonly string[];
}

interface Reading extends Pick<CheckChange, 'scheme' | 'check' | 'measure'> {
  readonly size: number | null;
  /** An error below this is rounding. */
  readonly floor: number;
  readonly passed: boolean;
  readonly waived: boolean;
}

export function checkBaselineTolerance(tolerance: number): void {
  if (!(tolerance >= 0 && tolerance < 1))
    throw new InputError(`tolerance: expected a share from 0 to below 1 (0.1 is 10%), got ${tolerance}`);
}

export function labelOf({ scheme, check }: Unpaired): string {
  return [scheme, check].filter(Boolean).join(': ');
}

/** Throws an InputError if the two have no scheme in common. */
export function againstBaseline(
  baseline: VerificationRecord,
  current: VerificationRecord,
  tolerance: number,
): BaselineComparison {
  const [before, now] = [baseline, current].map(readingsOf);
  const [namesBefore, namesNow] = [before, now].map((readings) =>
    [...new Set(readings.map(({ scheme }) => scheme))].filter((name) => name !== ''),
  );
  const pairs =
    namesBefore.length === 1 && namesNow.length === 1
      ? [{ before: namesBefore[0], now: namesNow[0] }]
      : namesNow.filter((name) => namesBefore.includes(name)).map((name) => ({ before: name, now: name }));
  const onlyBefore = namesBefore
    .filter((name) => !pairs.some((pair) => pair.before === name))
    .map((scheme): Unpaired => ({ scheme }));
  const onlyNow = namesNow
    .filter((name) => !pairs.some((pair) => pair.now === name))
    .map((scheme): Unpaired => ({ scheme }));
  const changes: CheckChange[] = [];
  for (const pair of [...pairs, { before: '', now: '' }]) {
    const earlier = before.filter(({ scheme }) => scheme === pair.before);
    const later = now.filter(({ scheme }) => scheme === pair.now);
    for (const reading of later) {
      const old = earlier.find(({ check }) => check === reading.check);
      if (old) changes.push(changeOf(old, reading, tolerance));
      else onlyNow.push({ scheme: pair.now, check: reading.check });
    }
    onlyBefore.push(
      ...earlier
        .filter((old) => !later.some(({ check }) => check === old.check))
        .map(({ scheme, check }) => ({ scheme, check })),
    );
  }
  if (changes.every(({ scheme }) => scheme === '')) {
    const list = (names: readonly string[]): string => names.join(', ') || 'no scheme';
    throw new InputError(
      `There is nothing to compare: the baseline has ${list(namesBefore)}, and the other has ${list(namesNow)}. Schemes pair by name, unless each side has just one.`,
    );
  }
  const failing = now.filter(({ passed }) => !passed).map(labelOf);
  const passed = failing.length === 0 && changes.every(({ verdict }) => verdict !== 'worse');
  return { passed, tolerance, pairs, changes, onlyBefore, onlyNow, failing };
}

function readingsOf({ checks, convergence }: VerificationRecord): Reading[] {
  const ofChecks = checks.map(
    ({ scheme, solution, quantity, value, exact, error, passed, waived }): Reading => {
      const isOrder = quantity === 'order';
      const shortfall = value === null ? null : Math.max(0, -value);
      return {
        scheme,
        check: solution === 'all' ? quantity : `${solution}, ${quantity}`,
        measure: isOrder ? 'order' : 'error',
        size: isOrder ? value : quantity === 'lowest density' ? shortfall : error,
        floor: ROUNDING * Math.max(1, Math.abs(exact ?? 0)),
        passed,
        waived,
      };
    },
  );
  const ofWidths = convergence.map(({ scheme, width, l1Error }): Reading => ({
    scheme,
    check: `convergence, L1 at ${width}`,
    measure: 'error',
    size: l1Error,
    floor: ROUNDING,
    passed: true,
    waived: false,
  }));
  return [...ofWidths, ...ofChecks];
}

function changeOf(old: Reading, reading: Reading, tolerance: number): CheckChange {
  const { scheme, check, measure, size: now } = reading;
  const before = old.size;
  const common = { scheme, check, measure, before, now };
  if (now === null) return { ...common, change: null, verdict: 'worse', reason: 'not a number' };
  const least = measure === 'error' ? Math.max(old.floor, reading.floor) : -Infinity;
  const [from, to] = [Math.max(least, before ?? NaN), Math.max(least, now)];
  const rise = to === from ? 0 : (to - from) / Math.abs(from);
  const change = Number.isFinite(rise) && (from > least || rise === 0) ? rise : null;
  const loss = measure === 'error' ? rise : -rise;
  const judged = (verdict: CheckChange['verdict'], reason?: CheckChange['reason']): CheckChange => ({
    ...common,
    change,
    verdict,
    ...(reason && { reason }),
  });
  if (reading.waived && !old.waived) return judged('worse', 'newly waived');
  if (loss > tolerance) return judged('worse');
  if (old.passed && !reading.passed) return judged('worse', 'newly failing');
  if (before === null || loss < -tolerance) return judged('better');
  if (!old.passed && reading.passed) return judged('better', 'no longer failing');
  return old.waived && !reading.waived ? judged('better', 'no longer waived') : judged('same');
}
