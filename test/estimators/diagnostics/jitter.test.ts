import { expect, test } from 'vitest';
import { jitter } from '../../../src/estimators/diagnostics/jitter.js';
import { twoIndices } from '../production-data.js';
import { productionSubject, stubSubject } from './support.js';

/** A shallow well at 0, where the usual start lies, and a deeper one at 1. */
function twoWells(_, { search }) {
  const x = (search?.start.get('x') ?? 0) + (search?.jitter() ?? 0) > 0.3 ? 1 : 0;
  return { objective: 5 - 2 * x, parameters: new Map([['x', x]]), quantities: { x: { estimate: x } } };
}

test('finds a better optimum', () => {
  const { runs, better } = jitter(stubSubject({}, twoWells), 20, 1);
  expect(better).toMatchObject({ status: 'converged', objective: 3, quantities: { x: { estimate: 1 } } });
  expect(new Set(runs.map(({ verdict }) => verdict))).toEqual(new Set(['same', 'better']));
});

test('a run depends on the seed and its own number alone', () => {
  const runs = (count, seed) => jitter(stubSubject({}, twoWells), count, seed).runs;
  expect(runs(30, 1).slice(0, 20)).toEqual(runs(20, 1));
  expect(runs(20, 2)).not.toEqual(runs(20, 1));
});

test('finds nothing better than a true optimum', () => {
  expect(jitter(productionSubject(twoIndices()), 10, 1)).not.toHaveProperty('better');
});

test.each([{}, { parameters: new Map([['x', 0]]) }])(
  'a search that cannot be moved proves nothing',
  (fit) => {
    expect(
      jitter(
        stubSubject({}, () => fit),
        3,
        1,
      ),
    ).toHaveProperty('unavailable');
  },
);
