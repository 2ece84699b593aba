import fc from 'fast-check';
import { expect, it } from 'vitest';
import { override, overrideAt } from '../../src/settings/override.js';
import { splitPath, valueAt } from '../../src/settings/tree.js';

const oneWay = { type: 'one-way', peak: 3 };

it.each([
  ['merges maps', { a: 1, b: { c: 2, d: 3 } }, { b: { c: 4 } }, { a: 1, b: { c: 4, d: 3 } }],
  ['replaces lists', [1, 2, 3], [4], [4]],
  ['replaces a map of another type', oneWay, { type: 'constant' }, { type: 'constant' }],
  ['replaces a map by another name', oneWay, 'two-way', 'two-way'],
  ['keeps a map under its own name', oneWay, 'one-way', oneWay],
  ['widens a bare name', 'one-way', { peak: 3 }, oneWay],
  ['replaces a distribution', { uniform: [1, 2] }, { choice: [3] }, { choice: [3] }],
  ['takes undefined as no change', { a: 1 }, { a: undefined }, { a: 1 }],
])('%s', (_, base, change, expected) => {
  expect(override(base, change)).toEqual(expected);
});

it('sets the value at a path, and leaves the original and the other branches alone', () => {
  const key = fc.constantFrom('a', 'b', 'c');
  const trees = fc.dictionary(key, fc.oneof(fc.integer(), fc.dictionary(key, fc.integer())), {
    noNullPrototype: true,
  });
  fc.assert(
    fc.property(trees, fc.array(key, { minLength: 1, maxLength: 3 }), (tree, path) => {
      const original = structuredClone(tree);
      const changed = overrideAt(tree, path, 0.5);
      expect(valueAt(changed, path)).toBe(0.5);
      expect({ ...changed, [path[0]]: tree[path[0]] }).toEqual(original);
    }),
  );
});

it('keeps a quoted name whole', () => {
  expect(splitPath('estimators."n=0.5".shape')).toEqual(['estimators', 'n=0.5', 'shape']);
});
