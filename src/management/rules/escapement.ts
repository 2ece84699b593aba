import { z } from 'zod';
import { nonNegative } from '../../settings/schemas.js';
import type { Rule } from '../rule.js';

const settings = z.strictObject({
  threshold: z
    .number()
    .gt(0)
    .lt(1)
    .default(0.4)
    .describe('The share of the unfished cohort at which the season closes.'),
  multiplier: nonNegative
    .default(1)
    .describe("Effort while it is open, as a multiple of the last historical year's."),
});

export const escapement: Rule<z.infer<typeof settings>> = {
  type: 'escapement',
  description:
    'Refits a depletion model each month, and closes the season once too little of the cohort is left.',
  settings,
  assessment: 'season',
  setsEffort: true,
  advise: (_, { multiplier }) => ({ effort: multiplier }),
  closes: (depletion, { threshold }) => depletion <= threshold,
};
