import { expect, it } from 'vitest';
import { z } from 'zod';
import { parseSettings } from '../../src/settings/parse-settings.js';
import { changesSchema, timeline } from '../../src/settings/timeline.js';

const schema = z.strictObject({
  level: z.number().positive(),
  list: z.array(z.number()),
  size: z.number(),
  changes: changesSchema,
});

function yearsUnder(changes) {
  const settings = parseSettings(schema, { level: 100, list: [1, 2], size: 3, changes });
  const inYear = timeline(settings, { schema, years: [1, 6], fixed: /^size$/, compile: (same) => same });
  return [1, 2, 3, 4, 5, 6].map(inYear);
}

const near = (values) => values.map((value) => expect.closeTo(value, 10));

it.each([
  [{ from: 3, factor: 0.5 }, [100, 100, 50, 50, 50, 50]],
  [{ from: 3, value: 7, until: 4 }, [100, 100, 7, 7, 100, 100]],
  [{ from: 2, value: 20, over: 4 }, [100, 80, 60, 40, 20, 20]],
  [{ from: 3, factor: 2, over: 2 }, [100, 100, 150, 200, 200, 200]],
  [{ from: 4, rate: 0.1 }, [100, 100, 100, 110, 121, 133.1]],
  [{ from: 2, rate: -0.5, over: 2 }, [100, 50, 25, 25, 25, 25]],
  [{ from: 0, value: 20, over: 4 }, [60, 40, 20, 20, 20, 20]],
])('follows %j', (change, expected) => {
  expect(yearsUnder({ shift: { setting: 'level', ...change } }).map(({ level }) => level)).toEqual(
    near(expected),
  );
});

it('applies changes in the order written', () => {
  const replace = { setting: 'level', from: 2, value: 10 };
  const double = { setting: 'level', from: 2, factor: 2 };
  expect(yearsUnder({ replace, double })[1].level).toBe(20);
  expect(yearsUnder({ double, replace })[1].level).toBe(10);
});

it('changes a whole list, or one element', () => {
  expect(yearsUnder({ all: { setting: 'list', from: 2, factor: 3 } })[1].list).toEqual([3, 6]);
  expect(yearsUnder({ one: { setting: 'list.1', from: 2, factor: 3 } })[1].list).toEqual([1, 6]);
});

it.each([
  [{ setting: 'levl', from: 2, factor: 2 }, 'Did you mean "level"?'],
  [{ setting: 'size', from: 2, factor: 2 }, '"size" cannot change over time'],
  [{ setting: 'level', from: 7, factor: 2 }, 'changes.shift.from: 7 is after the last simulated year, 6'],
  [{ setting: 'level', from: 2 }, 'give exactly one of factor, value, rate'],
  [{ setting: 'level', from: 2, value: -100, over: 4 }, 'above 0, got 0 (in 3, under the change "shift")'],
])('refuses %j', (shift, message) => {
  expect(() => yearsUnder({ shift })).toThrow(message);
});

it('refuses a number as a name, which would lose its place in the order', () => {
  expect(() => yearsUnder({ 1990: { setting: 'level', from: 2, factor: 2 } })).toThrow('not a bare number');
});
