// What the manual says that settings mean, written again without the models' code, and settings to draw.
import { sum } from 'd3-array';
import fc from 'fast-check';
import { between } from '../support/helpers.js';

export const YEARS = 4;

export const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });
export const named = (prefix, items) =>
  Object.fromEntries(items.map((item, index) => [`${prefix}${index}`, item]));
export const maybe = (item) => fc.oneof(fc.constant(undefined), item);

/** Monthly weights, of which some may be zero. */
export const seasons = listOf(fc.oneof(fc.constant(0), between(0.1, 1), between(0.1, 1)), 12).filter(
  (weights) => sum(weights) > 0,
);

export const lengthCurves = fc.oneof(
  between(30, 60).map((l50) => ({ type: 'logistic', l50, l95: l50 + 15 })),
  fc.record({
    type: fc.constant('dome'),
    peakLength: between(30, 60),
    leftSd: between(10, 30),
    rightSd: between(10, 30),
    final: between(0, 1),
  }),
  between(10, 45).map((length) => ({ type: 'knife-edge', length })),
  listOf(between(0.1, 1), 3).map((values) => ({ type: 'table', lengths: [20, 50, 90], values })),
);

/** Steps, ramps, trends and passing changes in some of these settings, from the second year on. */
export function changesTo(settings) {
  const size = fc.oneof(
    fc.record({ factor: between(0.6, 1.5), over: fc.integer({ min: 1, max: 3 }) }),
    fc.record({ rate: between(-0.1, 0.1) }),
  );
  const change = fc
    .tuple(fc.constantFrom(...settings), fc.integer({ min: 2, max: 3 }), maybe(fc.constant(3)), size)
    .map(([setting, from, until, how]) => ({ setting, from, until, ...how }));
  return fc.array(change, { maxLength: 3 }).map((list) => named('change', list));
}

/** By how much the changes multiply a setting in a year. */
export function factorOn({ changes }, setting, year) {
  return Object.values(changes)
    .filter((change) => change.setting === setting && year >= change.from && year <= (change.until ?? year))
    .reduce((product, { from, factor, over, rate }) => {
      const years = year - from + 1;
      return (
        product * (rate === undefined ? 1 + (factor - 1) * Math.min(1, years / over) : (1 + rate) ** years)
      );
    }, 1);
}

export const shareOf = (weights, position, count = 12) =>
  weights ? weights[position] / sum(weights) : 1 / count;

export const selectivityIn = ({ selectivity, eras = [] }, year) =>
  eras.findLast(({ from }) => from <= year)?.selectivity ?? selectivity;

/** A curve at an age or a length. */
export function curveAt(curve, x) {
  if (curve.type === 'knife-edge') return Number(x >= (curve.age ?? curve.length));
  if (curve.type === 'logistic') {
    const [half, most] = [curve.a50 ?? curve.l50, curve.a95 ?? curve.l95];
    return 1 / (1 + 19 ** ((half - x) / (most - half)));
  }
  if (curve.type === 'dome') {
    const beyond = x - (curve.peakAge ?? curve.peakLength);
    const bell = Math.exp(-((beyond / (beyond < 0 ? curve.leftSd : curve.rightSd)) ** 2) / 2);
    return beyond < 0 ? bell : curve.final + (1 - curve.final) * bell;
  }
  const { lengths, values } = curve;
  const passed = (i) => Math.min(1, Math.max(0, (x - lengths[i]) / (lengths[i + 1] - lengths[i])));
  return values[0] + sum(values.slice(1), (value, i) => (value - values[i]) * passed(i));
}

/** Quicker than `expect`, which would take most of a property's time. `scale` is the size of the largest term. */
export function checkClose(what, actual, expected, tolerance, scale = expected) {
  if (!(Math.abs(actual - expected) <= tolerance * scale + 1e-90))
    throw new Error(`${what}: expected ${expected}, got ${actual}`);
}
