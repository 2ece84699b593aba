import type { ClosedLoop, Projection } from '../management/projection.js';
import {
  CATCH_CHANGES,
  LARGEST_CHANGE,
  type ManagementStatistic,
  type Period,
  type Window,
} from './management-statistics.js';

/** Undefined for a projection that failed. */
export function periodOf(loop: ClosedLoop, projection: Projection, window: Window): Period | undefined {
  if (projection.failure !== undefined) return undefined;
  const [first, last] = window;
  const years = projection.years.filter(({ year }) => year >= first && year <= last);
  if (years.length === 0 || years.length !== last - first + 1)
    throw new RangeError(`The projection of "${projection.procedure}" does not cover ${first} to ${last}.`);
  const isYearBefore = ({ year }: { year: number }): boolean => year === first - 1;
  const before = projection.years.find(isYearBefore) ?? loop.history.findLast(isYearBefore);
  const { limitReference, shutdownCatch } = loop.scoring;
  const { decisions } = projection;
  const previousCatch = before?.catch ?? NaN;
  return { window, years, previousCatch, decisions, msy: loop.msy, limitReference, shutdownCatch };
}

/** How many values each replicate gives. */
export function sampleWidth({ across }: ManagementStatistic, [first, last]: Window): number {
  return across === 'worst-year' ? last - first + 1 : 1;
}

/** One replicate's values. NaN marks one that is missing. */
export function sampleValues(
  statistic: ManagementStatistic,
  window: Window,
  period: Period | undefined,
): number[] {
  if (!period) return new Array<number>(sampleWidth(statistic, window)).fill(NaN);
  const values = statistic.within(period);
  return (typeof values === 'number' ? [values] : values).map((value) =>
    Number.isFinite(value) ? value : NaN,
  );
}

/** Names each statistic in which this projection's change in catch was held to the largest. */
export function heldChanges(loop: ClosedLoop, projection: Projection): string[] {
  return loop.scoring.windows.flatMap((window) => {
    const period = periodOf(loop, projection, window);
    return Object.entries(CATCH_CHANGES)
      .filter(([, changesOf]) => period && changesOf(period).some(({ isHeld }) => isHeld))
      .map(
        ([name]) =>
          `In the replicates counted here, ${name} rests on almost no catch, as in a collapse or a reopening, and is held to ${100 * LARGEST_CHANGE}%.`,
      );
  });
}
