import { expect, test } from 'vitest';
import { beatsFit, profile } from '../../../src/estimators/diagnostics/profile.js';
import { diagnosticRequest } from '../../../src/estimators/diagnostics/request.js';
import { expectRelative } from '../../support/helpers.js';
import { twoIndices } from '../production-data.js';
import { productionSubject, stubSubject } from './support.js';

const subject = productionSubject(twoIndices());

test.each([
  ['K', 'parameter'],
  ['cmax', 'setting'],
])('the curvature of %s matches its standard error', (name, kind) => {
  const { estimate, se } = subject.fit.quantities[name];
  const result = profile(subject, { name, values: [estimate - se / 10, estimate + se / 10] });
  const [below, above] = result.points.map(({ objective }) => objective - subject.fit.objective);
  expect(result.kind).toBe(kind);
  // Each side rises by (1/10)^2 / 2.
  expectRelative(below + above, 0.01, 0.01);
});

test('a default profile is lowest at the estimate, and its parts add up', () => {
  const result = profile(subject, {});
  const lowest = result.points.reduce((best, point) => (point.objective < best.objective ? point : best));
  expect(result.name).toBe('K');
  expectRelative(lowest.value, subject.fit.quantities.K.estimate, 1e-9);
  expect(beatsFit(result, subject.fit.objective)).toBe(false);
  expect(beatsFit(result, subject.fit.objective + 0.01)).toBe(true);
  for (const { components, objective } of result.points)
    expect(Object.values(components).reduce((a, b) => a + b)).toBeCloseTo(objective, 9);
});

test('a nested setting can be profiled', () => {
  const stub = stubSubject({}, (_, __, { growth }) => ({ objective: growth.k ** 2 }), { growth: { k: 1 } });
  expect(profile(stub, { name: 'growth.k', values: [2, 3] }).points).toMatchObject([
    { objective: 4 },
    { objective: 9 },
  ]);
});

test('an estimator that lets go of the parameter gives no profile', () => {
  const stub = stubSubject({}, () => ({ parameters: new Map([['ln x', 0]]) }));
  expect(profile(stub, { name: 'x' }).unavailable).toBe('stub cannot hold x fixed.');
});

test('an unknown name lists the choices, and an impossible value is refused', () => {
  expect(() => profile(subject, { name: 'M' })).toThrow(/Choose from: K, r, .*shape/);
  expect(() => profile(subject, { name: 'K', values: [0, 1] })).toThrow(
    'K: expected a number above 0, got 0',
  );
  expect(() => profile(subject, { name: 'initialDepletion', values: [1, 9] })).toThrow('at most 5');
});

test('a range is evenly spaced', () => {
  const { profiles } = diagnosticRequest({ profile: 'q:a=0.1:0.5:5' });
  expect(profiles).toEqual([{ name: 'q:a', values: [0.1, 0.2, 0.3, 0.4, 0.5] }]);
});

test.each(['K=', 'K=1', 'K=2:1', 'K=:2', 'K=1:2:1', 'K=1:2:2.5', 'K=1:2:3:4', 'K=1:x'])(
  '%s is refused',
  (text) => {
    expect(() => diagnosticRequest({ profile: text })).toThrow('expected NAME or NAME=from:to[:steps]');
  },
);
