import { z } from 'zod';
import { TABLE_NAMES } from '../data/tables.js';
import { messageOf, settingError } from '../settings/input-error.js';
import { isList, isTree, type Tree } from '../settings/tree.js';
import { expecting, userCall } from './user-call.js';

type UserFunction = (...values: unknown[]) => unknown;

export const userFunction = z.custom<UserFunction>(
  (value) => typeof value === 'function',
  'expected a function',
);
export const tableNames = z.array(z.enum(TABLE_NAMES));

const RESERVED = ['module', 'type', 'sha256'];

/** What any module may export. `reserved` are the keys that a scenario itself reads beside the module's settings. */
export function commonExports(...reserved: string[]): {
  settings: z.ZodType<Tree>;
  check: z.ZodOptional<typeof userFunction>;
} {
  const settings = z.record(z.string(), z.unknown()).superRefine((defaults, context) => {
    for (const [key, value] of Object.entries(defaults)) {
      if ([...RESERVED, ...reserved].includes(key))
        context.addIssue({ code: 'custom', path: [key], message: 'this name is reserved' });
      if (!isPlain(value)) {
        const message = 'expected a default made of finite numbers, text, booleans, lists and maps';
        context.addIssue({ code: 'custom', path: [key], message });
      }
    }
  });
  return { settings: settings.default({}), check: userFunction.optional() };
}

function isPlain(value: unknown): boolean {
  if (isList(value)) return value.every(isPlain);
  if (isTree(value))
    return Object.getPrototypeOf(value) === Object.prototype && Object.values(value).every(isPlain);
  return Number.isFinite(value) || typeof value === 'string' || typeof value === 'boolean';
}

/** Throws a SettingError unless the module exports what `schema` describes. */
export function declared<Exports>(
  schema: z.ZodType<Exports>,
  exported: unknown,
  path: string,
  expected: string,
): Exports {
  try {
    return expecting(schema, exported, `${path}: expected its default export to be ${expected}`);
  } catch (error) {
    throw settingError([], messageOf(error));
  }
}

/** Each setting takes the kind of its default. An empty map takes any keys. */
export function settingFields(defaults: Tree): Record<string, z.ZodType> {
  return Object.fromEntries(
    Object.entries(defaults).map(([key, value]) => [key, kindOf(value).prefault(value)]),
  );
}

function kindOf(example: unknown): z.ZodType {
  if (typeof example === 'number') return z.number();
  if (typeof example === 'string') return z.string();
  if (typeof example === 'boolean') return z.boolean();
  if (isList(example)) {
    const isNumeric = example.length > 0 && example.every((item) => typeof item === 'number');
    return z.array(isNumeric ? z.number() : z.json());
  }
  return isTree(example) && Object.keys(example).length > 0
    ? z.strictObject(settingFields(example))
    : z.record(z.string(), z.json());
}

/** Throws a SettingError if the module's own `check` refuses its settings. */
export function checkOwnSettings(path: string, check: UserFunction | undefined, settings: object): void {
  try {
    userCall(
      `${path}: check`,
      z.undefined('expected it to throw or to return nothing'),
      () => check?.(structuredClone(settings)),
      settings,
    );
  } catch (error) {
    throw settingError([], messageOf(error));
  }
}

/** The schema of a module's settings, with its own check. */
export function settingsSchema(
  path: string,
  { settings, check }: { readonly settings: Tree; readonly check?: UserFunction },
): z.ZodType<Tree> {
  return z.strictObject(settingFields(settings)).transform((parsed) => {
    checkOwnSettings(path, check, parsed);
    return parsed;
  });
}
