import { z } from 'zod';
import { KG_PER_TONNE } from '../biology/growth.js';
import type { IndexUnit } from '../data/data-set.js';
import { lognormalMultiplier, normalSequence, type RandomStreams } from '../numerics/random-streams.js';
import { type SettingPath, settingError } from '../settings/input-error.js';
import { nonNegative, positive, year } from '../settings/schemas.js';

const series = z.array(nonNegative).describe('One value for each historical year.');

/** Levels are multiples of the effort that gives FMSY. A bare name takes the defaults; a bare list is effort. */
export const fishingSchema = z.preprocess(
  (written) => {
    if (typeof written === 'string') return { type: written };
    return Array.isArray(written) ? { type: 'effort', values: written } : written;
  },
  z.discriminatedUnion('type', [
    z.strictObject({ type: z.literal('one-way'), peak: positive.default(2) }),
    z.strictObject({
      type: z.literal('two-way'),
      peak: positive.default(2.5),
      peakAt: z
        .number()
        .gt(0)
        .lt(1)
        .default(0.4)
        .describe('The share of the history that has passed at the peak.'),
      final: nonNegative.default(0.3),
    }),
    z.strictObject({ type: z.literal('constant'), level: nonNegative.default(1) }),
    z.strictObject({ type: z.literal('effort'), values: series }),
    z.strictObject({
      type: z.literal('catch'),
      values: series,
      unit: z.enum(['t', 'kg', 'numbers']).default('t'),
    }),
  ]),
);

export const historyFields = {
  firstYear: year.default(1),
  years: z.int().min(1).max(2000).default(30),
  fishing: fishingSchema.prefault('one-way').describe('Divided among the fleets by their shares.'),
  effortSd: nonNegative.default(0).describe("SD of the log of each fleet's yearly effort about its plan."),
};

type Fishing = z.infer<typeof fishingSchema>;
type History = z.infer<z.ZodObject<typeof historyFields>>;

/** What one fleet is to do in a year: spend an effort, or take a catch in t or numbers. */
export type FleetControl = { readonly effort: number } | { readonly catch: number; readonly unit: IndexUnit };

export function yearsOf({ firstYear, years }: History): [first: number, last: number] {
  return [firstYear, firstYear + years - 1];
}

function patternLevel(fishing: Exclude<Fishing, { values: unknown }>, elapsed: number): number {
  if (fishing.type === 'constant') return fishing.level;
  if (fishing.type === 'one-way') return fishing.peak * elapsed;
  const { peak, peakAt, final } = fishing;
  if (elapsed <= peakAt) return (peak * elapsed) / peakAt;
  return final + ((peak - final) * (1 - elapsed)) / (1 - peakAt);
}

export interface Fishery {
  readonly history: History;
  readonly fleets: readonly { readonly name: string; readonly fishing?: Fishing }[];
  readonly sharesIn: (year: number) => readonly number[];
  /** The total effort that gives FMSY. Called only if a fleet follows a pattern. */
  readonly msyEffort: () => number;
}

/** Each historical year's controls, by fleet, before any noise. */
export function planHistory({ history, fleets, sharesIn, msyEffort }: Fishery): FleetControl[][] {
  checkSeries(history.fishing, history, ['history', 'fishing']);
  for (const { name, fishing } of fleets) checkSeries(fishing, history, ['fleets', name, 'fishing']);
  let unitEffort: number | undefined;
  return Array.from({ length: history.years }, (_, position) => {
    const shares = sharesIn(history.firstYear + position);
    const sharing = shares.filter((_, fleet) => !fleets[fleet].fishing);
    const isGiven = history.fishing.type === 'catch' && history.fishing.values[position] > 0;
    if (isGiven && sharing.length > 0 && sharing.every((share) => share === 0))
      throw settingError(
        ['history', 'fishing'],
        `no fleet has a share of the catch in ${history.firstYear + position}`,
      );
    const shareAmong = (fleet: number, counts: (other: number) => boolean): number =>
      shares[fleet] &&
      shares[fleet] / shares.reduce((sum, share, other) => sum + (counts(other) ? share : 0), 0);
    return fleets.map(({ fishing: own }, fleet): FleetControl => {
      const fishing = own ?? history.fishing;
      if (!('values' in fishing)) {
        unitEffort ??= msyEffort();
        const level = patternLevel(fishing, (position + 1) / history.years);
        return { effort: level * unitEffort * shareAmong(fleet, () => true) };
      }
      const amount =
        fishing.values[position] * (own ? 1 : shareAmong(fleet, (other) => !fleets[other].fishing));
      if (fishing.type === 'effort') return { effort: amount };
      if (fishing.unit === 'numbers') return { catch: amount, unit: 'numbers' };
      return { catch: fishing.unit === 'kg' ? amount / KG_PER_TONNE : amount, unit: 'mass' };
    });
  });
}

function checkSeries(fishing: Fishing | undefined, { years }: History, path: SettingPath): void {
  if (fishing && 'values' in fishing && fishing.values.length !== years) {
    throw settingError(path, `expected ${years} values, as history.years says, got ${fishing.values.length}`);
  }
}

/** One replicate's controls by position in the history: the plan, with lognormal noise on effort. */
export function withEffortNoise(
  plan: readonly (readonly FleetControl[])[],
  effortSd: number,
  fleets: readonly string[],
  streams: RandomStreams,
): (position: number) => readonly FleetControl[] {
  if (effortSd === 0) return (position) => plan[position];
  const noise = fleets.map((name) => normalSequence(streams('effort', name)));
  return (position) =>
    plan[position].map((control, fleet) =>
      'effort' in control
        ? { effort: control.effort * lognormalMultiplier(effortSd, noise[fleet](position)) }
        : control,
    );
}
