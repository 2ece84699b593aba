import { range } from 'd3-array';
import { z } from 'zod';
import { curveSchema } from '../biology/curve.js';
import { settingError } from '../settings/input-error.js';
import { correlation, monthlyWeights, nonNegative, positive, year } from '../settings/schemas.js';
import { splitPath } from '../settings/tree.js';
import { fishingSchema, historyFields } from './history.js';

export { sharesOf } from '../numerics/vectors.js';
export { monthlyWeights };

export const recruitmentFields = {
  r0: positive.default(1e6).describe('Unfished recruits in a year, in numbers.'),
  sd: nonNegative.default(0).describe("SD of the log of a year's recruitment."),
  autocorrelation: correlation.default(0).describe('Of that log, from one year to the next.'),
};

export const fleetFields = {
  selectivity: curveSchema,
  eras: z
    .array(z.strictObject({ from: year, selectivity: curveSchema }))
    .refine(
      (eras) => eras.every((era, index) => index === 0 || era.from > eras[index - 1].from),
      'years must ascend',
    )
    .default([])
    .describe('Selectivities that take over from the years given.'),
  catchability: positive.default(1).describe('F per unit effort where selectivity is 1.'),
  share: nonNegative.default(1).describe("The fleet's weight when history.fishing is divided."),
  season: monthlyWeights.optional().describe('Relative effort in January to December.'),
  fishing: fishingSchema.optional().describe("The fleet's own history, in place of history.fishing."),
};

type Fleet = z.infer<z.ZodObject<typeof fleetFields>>;

export function namedFleets<Schema extends z.ZodType>(fleet: Schema): z.ZodRecord<z.ZodString, Schema> {
  return z
    .record(z.string().min(1), fleet)
    .refine((fleets) => Object.keys(fleets).length > 0, 'at least one fleet is needed');
}

/** A history that may start from a fished equilibrium. */
export const structuredHistorySchema = z
  .strictObject({
    ...historyFields,
    initialF: z
      .union([nonNegative, z.literal('first-year')])
      .optional()
      .describe("Start in equilibrium at this F, or at the first year's effort. The default is unfished."),
    initialDepletion: z.number().gt(0).max(1).optional().describe('Start in equilibrium at this SSB/SSB0.'),
  })
  .refine(
    ({ initialF, initialDepletion }) => initialF === undefined || initialDepletion === undefined,
    'give initialF or initialDepletion, not both',
  )
  .prefault({});

export type StructuredHistory = z.infer<typeof structuredHistorySchema>;

/** The years in which some fleet's selectivity changes. */
export function eraStarts(fleets: Readonly<Record<string, Fleet>>, lastYear: number): number[] {
  return Object.entries(fleets).flatMap(([name, { eras }]) =>
    eras.map(({ from }, era) => {
      if (from <= lastYear) return from;
      throw settingError(
        ['fleets', name, 'eras', era, 'from'],
        `is after the last simulated year, ${lastYear}`,
      );
    }),
  );
}

/** The selectivity that holds in a year, and where within the fleet it is written. */
export function selectivityIn(
  { selectivity, eras }: Fleet,
  when: number,
): { curve: Fleet['selectivity']; path: (string | number)[] } {
  const era = eras.findLastIndex(({ from }) => from <= when);
  return era < 0
    ? { curve: selectivity, path: ['selectivity'] }
    : { curve: eras[era].selectivity, path: ['eras', era, 'selectivity'] };
}

interface ChangingFleets {
  readonly fleets: Readonly<Record<string, Fleet>>;
  readonly changes: Readonly<Record<string, { setting: string; from: number; until?: number }>>;
}

/** Refuses a change to a selectivity that another era replaces in every year of the change. */
export function checkSelectivityChanges(
  { fleets, changes }: ChangingFleets,
  [first, last]: readonly [number, number],
): void {
  for (const [name, { setting, from, until = last }] of Object.entries(changes)) {
    const [section, fleet, ...within] = splitPath(setting).map(String);
    if (section !== 'fleets' || !['selectivity', 'eras'].includes(within[0])) continue;
    const isUsed = range(Math.max(first, from), Math.min(last, until) + 1).some((when) =>
      selectivityIn(fleets[fleet], when).path.every((key, depth) => String(key) === within[depth]),
    );
    if (!isUsed)
      throw settingError(
        ['changes', name, 'setting'],
        'another era of selectivity holds throughout this change',
      );
  }
}
