import { rollup, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { expectRelative } from '../support/helpers.js';
import { historyOf } from '../support/simulation.js';
import { pond } from './support.js';

const oneYear = { history: { years: 1, fishing: [0.3] } };
const otolithsOf = (sample, model, more) =>
  historyOf(pond({ ...oneYear, ...model }), {
    otoliths: { net: { months: [6], sampleSize: 1e8, ...sample } },
    ...more,
  }).data.otoliths;
const fishIn = (records) => sum(records, ({ count }) => count);
const meanOf = (records, value) => sum(records, (record) => record.count * value(record)) / fishIn(records);

test('length at age follows von Bertalanffy growth', () => {
  const otoliths = otolithsOf(
    {},
    { grid: { to: 120, width: 0.5 } },
    { lengthClasses: { from: 0, to: 110, width: 0.5 } },
  );
  expect(fishIn(otoliths)).toBe(1e8);
  const exact = otoliths.filter(({ plusGroup }) => !plusGroup);
  const meanLengths = rollup(
    exact,
    (ofAge) => meanOf(ofAge, ({ length, width }) => length + width / 2),
    ({ age }) => age,
  );
  expect(meanLengths.size).toBe(48);
  // A month's growth is from 4 cm down to 0.6 cm.
  for (const [age, length] of meanLengths)
    expect(Math.abs(length - 100 * (1 - Math.exp(-0.5 * age)))).toBeLessThan(0.1);
  expect(new Set(otoliths.filter(({ plusGroup }) => plusGroup).map(({ age }) => age))).toEqual(new Set([4]));
});

test('a stratified sample is even over the lengths caught, with the same ages at each length', () => {
  const model = { fleets: { net: { selectivity: { type: 'knife-edge', length: 40 } } } };
  const more = { lengthClasses: { from: 0, to: 80, width: 20 } };
  const [stratified, random] = ['length-stratified', 'random'].map((sampling) =>
    otolithsOf({ sampling }, model, more),
  );
  const sizes = rollup(stratified, fishIn, ({ length }) => length);
  expect([...sizes.keys()].sort()).toEqual([40, 60, 80]);
  expect([...sizes.values()].sort()).toEqual([33_333_333, 33_333_333, 33_333_334]);
  const ageAt60 = (records) =>
    meanOf(
      records.filter(({ length }) => length === 60),
      ({ age }) => age,
    );
  expectRelative(ageAt60(stratified), ageAt60(random), 1e-3);
});

test('ageing error adds its variance, and that of rounding to a month', () => {
  const [exact, misread] = [0, 0.2].map((ageingSd) => {
    const ofLength = otolithsOf({ ageingSd }).filter(({ length }) => length === 52);
    const mean = meanOf(ofLength, ({ age }) => age);
    return { mean, variance: meanOf(ofLength, ({ age }) => (age - mean) ** 2) };
  });
  expectRelative(misread.mean, exact.mean, 1e-3);
  expectRelative(misread.variance - exact.variance, 0.2 ** 2 + 1 / 12 ** 3, 0.005);
});

test.each(['random', 'length-stratified'])('no catch gives no %s sample', (sampling) => {
  expect(otolithsOf({ sampling }, { history: { years: 1, fishing: [0] } })).toEqual([]);
});
