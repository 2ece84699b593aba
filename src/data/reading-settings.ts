import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { settingError } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { suggest } from '../settings/suggest.js';
import type { Tree } from '../settings/tree.js';
import { isEncoding } from './files/decode.js';

const code = z.union([z.number(), z.string()]);

const schema = z.object({
  missingCodes: z.union([code, z.array(code)]).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  encoding: z
    .string()
    .refine(isEncoding, 'expected an encoding such as windows-1252 or shift_jis')
    .optional(),
});

/** What a file cannot say about itself. These are settings of a fit, whatever its estimator. */
export type ReadingSettings = z.infer<typeof schema>;

const KEYS = Object.keys(schema.shape);

export function readingSettingsOf(written: Tree): ReadingSettings {
  const misspelt = Object.keys(withoutReadingSettings(written)).find((key) =>
    KEYS.some((known) => distance(key, known) <= 2),
  );
  if (misspelt !== undefined) throw settingError([misspelt], `unknown key. ${suggest(misspelt, KEYS)}`);
  return parseSettings(schema, written);
}

export function withoutReadingSettings(written: Tree): Tree {
  return Object.fromEntries(Object.entries(written).filter(([key]) => !KEYS.includes(key)));
}
