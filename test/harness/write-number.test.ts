import { range } from 'd3-array';
import seedrandom from 'seedrandom';
import { expect, it } from 'vitest';
import { NUMBER_BYTES, writeNumber } from '../../src/harness/write-number.js';

const buffer = Buffer.alloc(NUMBER_BYTES);
const isMiswritten = (value) => buffer.toString('latin1', 0, writeNumber(buffer, 0, value)) !== String(value);
const neighbours = (value) => range(-4, 5).map((steps) => value * (1 + steps * 2 ** -53));

it('writes what String does at the edges', () => {
  const values = [
    ...[0, NaN, Infinity, Number.MIN_VALUE, Number.MAX_VALUE, 1.2345678901234567e-6],
    ...range(-9, 23).flatMap((power) =>
      [1, 5, 9.5].flatMap((lead) => neighbours(Number(`${lead}e${power}`))),
    ),
    ...range(-30, 70).flatMap((power) => neighbours(2 ** power)),
    ...range(3000).flatMap((whole) => [
      whole,
      whole / 8,
      whole / 1000,
      2 ** 49 + whole / 8,
      2 ** 45 + whole / 128,
    ]),
  ];
  expect(values.flatMap((value) => [value, -value]).filter(isMiswritten)).toEqual([]);
});

it('writes what String does at every size and length', () => {
  const random = seedrandom.alea('numbers');
  const values = range(100_000).flatMap((i) => {
    const value = 10 ** (24 * random.double() - 7);
    return [value, Number(value.toPrecision(1 + (i % 17))), Math.fround(value)];
  });
  expect(values.filter(isMiswritten)).toEqual([]);
});
