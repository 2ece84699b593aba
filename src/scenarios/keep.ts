import { z } from 'zod';
import { year } from '../settings/schemas.js';

export const keepSchema = z.strictObject({
  quantities: z.array(z.string().min(1)).min(1).optional().describe('By name. The default is all.'),
  years: z
    .union([z.literal('last'), z.array(year).min(1)], 'expected last, or a list of years')
    .optional()
    .describe('Of each series: `last`, or a list. The default is all.'),
});

export type Keep = z.infer<typeof keepSchema>;
