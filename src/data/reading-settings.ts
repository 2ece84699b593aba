import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { settingError } from '../settings/input-error.js';
import { parseSettings } from '../settings/parse-settings.js';
import { suggest } from '../settings/suggest.js';
import { isTree, type Tree } from '../settings/tree.js';
import { isEncoding } from './files/decode.js';
import { INDEX_ORDER } from './lowestoft/roles.js';

const code = z.union([z.number(), z.string()]);

const FILE_ROLES = [...INDEX_ORDER, 'discardNumbers', 'survey'] as const;
const choice = z.enum(['use', 'ignore']);
const fileUnit = z.enum([
  'fish',
  'hundreds',
  'thousands',
  'millions',
  'billions',
  'g',
  'kg',
  'lb',
  't',
  'kt',
  'percent',
]);

export type Choice = z.infer<typeof choice>;
export type FileRole = (typeof FILE_ROLES)[number];
export type FileUnit = z.infer<typeof fileUnit>;

const schema = z.object({
  missingCodes: z.union([code, z.array(code)]).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  encoding: z
    .string()
    .refine(isEncoding, 'expected an encoding such as windows-1252 or shift_jis')
    .optional(),
  columns: z.record(z.string(), choice).optional(),
  fileRoles: z.record(z.string(), z.enum([...FILE_ROLES, 'ignore'])).optional(),
  fileUnits: z.record(z.string(), fileUnit).optional(),
});

/** What a file cannot say about itself. These are settings of a fit, whatever its estimator. */
export type ReadingSettings = z.infer<typeof schema>;

const KEYS = Object.keys(schema.shape);
const MAPS = ['columns', 'fileRoles', 'fileUnits'];

export function readingSettingsOf(written: Tree): ReadingSettings {
  const misspelt = Object.keys(withoutReadingSettings(written)).find((key) =>
    KEYS.some((known) => distance(key, known) <= 2 && (!MAPS.includes(known) || isTree(written[key]))),
  );
  if (misspelt !== undefined) throw settingError([misspelt], `unknown key. ${suggest(misspelt, KEYS)}`);
  return parseSettings(schema, written);
}

/** For any format but Lowestoft's. */
export function refuseFileSettings(settings: ReadingSettings): void {
  const key = (['fileRoles', 'fileUnits'] as const).find((name) => settings[name] !== undefined);
  if (key) throw settingError([key], 'is for Lowestoft files, and these data are not');
}

export function withoutReadingSettings(written: Tree): Tree {
  return Object.fromEntries(Object.entries(written).filter(([key]) => !KEYS.includes(key)));
}
