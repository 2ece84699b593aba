import { z } from 'zod';
import { rewritingProblems, settingError } from './input-error.js';
import { parseSettings } from './parse-settings.js';
import { exactlyOneOf, nonNegative, year } from './schemas.js';
import { suggest } from './suggest.js';
import { isList, isTree, splitPath, updateAt, valueAt } from './tree.js';

const changeSchema = z
  .strictObject({
    setting: z.string().describe('Path, within this section, of the number or list of numbers that changes.'),
    from: year.describe('First year that differs.'),
    factor: nonNegative.optional().describe('Multiplies the setting.'),
    value: z.number().optional().describe('Replaces the setting.'),
    rate: z.number().gt(-1).optional().describe('Compound change per year: 0.02 is 2% more each year.'),
    over: z
      .int()
      .min(1)
      .optional()
      .describe('Years that the change takes: 1 (a step), or no end for a rate.'),
    until: year.optional().describe('Last year that differs, for a change that passes.'),
  })
  .refine(...exactlyOneOf('factor', 'value', 'rate'))
  .refine(({ from, until = from }) => until >= from, 'until must not be before from');

export const changesSchema = z
  .record(z.string(), changeSchema)
  .default({})
  .describe('Named steps and trends in other settings, applied in the order written.');

type Change = z.infer<typeof changeSchema>;

/** How many years of the change have taken effect. */
function progressOf({ from, until = Infinity, over, rate }: Change, when: number): number {
  if (when < from || when > until) return 0;
  return Math.min(when - from + 1, over ?? (rate === undefined ? 1 : Infinity));
}

function changed(old: number, { factor = 1, value, rate, over = 1 }: Change, progress: number): number {
  if (rate !== undefined) return old * (1 + rate) ** progress;
  const share = progress / over;
  return (1 - share) * old + share * (value ?? old * factor);
}

export interface TimelineOptions<Settings, Parameters> {
  readonly schema: z.ZodType<Settings>;
  readonly years: readonly [first: number, last: number];
  /** Matches the paths of settings that shape the model, and so cannot change. */
  readonly fixed: RegExp;
  /** Years beyond those of `changes` in which the parameters may differ from the year before. */
  readonly breaks?: readonly number[];
  readonly compile: (settings: Settings, year: number) => Parameters;
}

/** Each year's parameters under the settings' `changes`. Years that are alike share one object. */
export function timeline<Settings extends { changes: Record<string, Change> }, Parameters>(
  settings: Settings,
  { schema, years: [first, last], fixed, breaks = [], compile }: TimelineOptions<Settings, Parameters>,
): (year: number) => Parameters {
  const changes = Object.entries(settings.changes);
  for (const [name, change] of changes) checkChange(settings, name, change, fixed, [first, last]);
  const compileYear = (when: number): Parameters => {
    const active = changes.filter(([, change]) => progressOf(change, when) > 0);
    if (active.length === 0) return compile(settings, when);
    const written = active.reduce<unknown>((tree, [, change]) => {
      const apply = (old: unknown): unknown =>
        isList(old) ? old.map(apply) : changed(Number(old), change, progressOf(change, when));
      return updateAt(tree, splitPath(change.setting), apply);
    }, settings);
    const context = `in ${when}, under the change ${active.map(([name]) => `"${name}"`).join(' and ')}`;
    return rewritingProblems(
      ({ path, reason }) => ({ path, reason: `${reason} (${context})` }),
      () => compile(parseSettings(schema, written), when),
    );
  };
  const byYear = [compileYear(first)];
  for (let when = first + 1; when <= last; when++) {
    const differs =
      breaks.includes(when) ||
      changes.some(([, change]) => progressOf(change, when) !== progressOf(change, when - 1));
    byYear.push(differs ? compileYear(when) : byYear[byYear.length - 1]);
  }
  return (when) => byYear[when - first];
}

function checkChange(
  settings: object,
  name: string,
  change: Change,
  fixed: RegExp,
  [first, last]: readonly [number, number],
): void {
  const refuse = (key: string, reason: string): Error => settingError(['changes', name, key], reason);
  // JavaScript sorts such keys, which would lose the order of the changes.
  if (/^\d+$/.test(name)) throw settingError(['changes', name], 'expected a name that is not a bare number');
  const path = splitPath(change.setting);
  const target = valueAt(settings, path);
  if (target === undefined) {
    const known = numericPaths(settings).filter((candidate) => !fixed.test(candidate));
    throw refuse('setting', `"${change.setting}" has no value to change. ${suggest(change.setting, known)}`);
  }
  if (!isNumeric(target)) throw refuse('setting', `"${change.setting}" is not a number or a list of numbers`);
  if (fixed.test(path.join('.'))) throw refuse('setting', `"${change.setting}" cannot change over time`);
  if (change.from > last) throw refuse('from', `${change.from} is after the last simulated year, ${last}`);
  if (change.until !== undefined && change.until < first) {
    throw refuse('until', `${change.until} is before the first simulated year, ${first}`);
  }
}

function isNumeric(value: unknown): boolean {
  return typeof value === 'number' || (isList(value) && value.every((item) => typeof item === 'number'));
}

function numericPaths(value: unknown, path: readonly string[] = []): string[] {
  if (isNumeric(value)) return [path.join('.')];
  return isTree(value)
    ? Object.entries(value).flatMap(([key, item]) => numericPaths(item, [...path, key]))
    : [];
}
