import { z } from 'zod';
import { nonNegative } from '../../settings/schemas.js';
import type { Rule } from '../rule.js';

const settings = z
  .strictObject({
    catch: nonNegative.optional().describe('In t.'),
    multiplier: nonNegative.optional().describe("Or a multiple of the last historical year's catch (1)."),
  })
  .refine(
    (given) => given.catch === undefined || given.multiplier === undefined,
    'give catch or multiplier, not both',
  );

export const constantCatch: Rule<z.infer<typeof settings>> = {
  type: 'constant-catch',
  description: 'The same catch every year.',
  settings,
  advise: ({ lastHistoricalCatch }, { catch: given, multiplier = 1 }) => ({
    catch: given ?? multiplier * lastHistoricalCatch,
  }),
};

const effortSettings = z.strictObject({
  multiplier: nonNegative.default(1),
  relativeTo: z
    .enum(['last-year', 'msy'])
    .default('last-year')
    .describe('`msy` is the true effort at MSY: a yardstick.'),
});

export const constantEffort: Rule<z.infer<typeof effortSettings>> = {
  type: 'constant-effort',
  description: "The same effort every year, in the last historical year's fleet pattern.",
  settings: effortSettings,
  setsEffort: true,
  advise: (_, { multiplier, relativeTo }) => ({ effort: multiplier, relativeTo }),
};
