import type { z } from 'zod';
import { SettingError, type SettingPath, type SettingProblem } from './input-error.js';
import { quote } from './short-text.js';
import { suggest } from './suggest.js';

type Issue = z.core.$ZodIssue;

const TYPE_NAMES: Partial<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a map of settings',
  record: 'a map of names',
};

/** Checks settings against their schema and fills in defaults, or throws a SettingError with every problem. */
export function parseSettings<Settings>(schema: z.ZodType<Settings>, written: unknown): Settings {
  const result = schema.safeParse(written, { error: describeIssue, reportInput: true });
  if (result.success) return result.data;
  throw new SettingError(result.error.issues.flatMap((issue) => problemsOf(issue, [])));
}

/** Wording that needs the schema, which only a raw issue carries. Unknown keys get one line each. */
function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') {
    const known = Object.keys((issue.inst as z.ZodObject).shape);
    return issue.keys.map((key) => `unknown key. ${suggest(key, known)}`).join('\n');
  }
  if (issue.code === 'invalid_key') return 'not allowed as a name';
  if (issue.code === 'too_small') return describeLimit(issue, issue.minimum, 'at least', 'above');
  if (issue.code === 'too_big') return describeLimit(issue, issue.maximum, 'at most', 'below');
  return undefined;
}

function describeLimit(
  issue: { inclusive?: boolean; exact?: boolean; input?: unknown },
  limit: number | bigint,
  closed: string,
  open: string,
): string {
  const relation = issue.exact ? 'exactly' : issue.inclusive === false ? open : closed;
  if (typeof issue.input === 'string') return `expected ${relation} ${limit} characters`;
  return Array.isArray(issue.input)
    ? `expected ${relation} ${limit} values, got ${issue.input.length}`
    : `expected a number ${relation === closed ? 'of ' : ''}${relation} ${limit}, got ${show(issue.input)}`;
}

function problemsOf(issue: Issue, parent: SettingPath): SettingProblem[] {
  const path = [...parent, ...issue.path.map((key) => (typeof key === 'number' ? key : String(key)))];
  if (issue.code === 'unrecognized_keys') {
    const reasons = issue.message.split('\n');
    return issue.keys.map((key, index) => ({ path: [...path, key], reason: reasons[index] }));
  }
  if (issue.code === 'invalid_union') {
    if (issue.discriminator !== undefined && 'options' in issue) {
      const given = (issue.input as Record<string, unknown>)[issue.discriminator];
      return [{ path, reason: mismatch((issue.options ?? []).map(show), given) }];
    }
    // Report the alternative that the user was evidently writing: the right kind of value, with fewest faults.
    const attempts = issue.errors
      .filter((issues) => !issues.some(isWrongKind))
      .map((issues) => issues.flatMap((inner) => problemsOf(inner, path)));
    if (attempts.length > 0)
      return attempts.reduce((best, next) => (next.length < best.length ? next : best));
  }
  const expected = expectations(issue);
  return [{ path, reason: expected.length > 0 ? mismatch(expected, issue.input) : issue.message }];
}

function isWrongKind(issue: Issue): boolean {
  if (issue.path.length > 0) return false;
  if (issue.code === 'invalid_union') return issue.errors.every((issues) => issues.some(isWrongKind));
  return issue.code === 'invalid_type' || issue.code === 'invalid_value';
}

function expectations(issue: Issue): string[] {
  if (issue.code === 'invalid_type') return [TYPE_NAMES[issue.expected] ?? issue.expected];
  if (issue.code === 'invalid_value') return issue.values.map(show);
  if (issue.code === 'invalid_union') return issue.errors.flat().filter(isWrongKind).flatMap(expectations);
  return [];
}

function mismatch(expected: readonly string[], given: unknown): string {
  const choices = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(new Set(expected));
  if (given === undefined) return `missing; expected ${choices}`;
  const isBareName = typeof given === 'number' && expected.includes('text');
  return `expected ${choices}, got ${show(given)}${isBareName ? '. Put a name that looks like a number in quotes.' : ''}`;
}

function show(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (value === null) return 'nothing';
  if (typeof value === 'object') return 'a map';
  if (typeof value === 'string') return quote(value);
  return typeof value === 'number' ? String(value) : JSON.stringify(value);
}
