import { expect, test } from 'vitest';
import { formatError, formatNumber, formatShare } from '../../src/report/format-number.js';
import { cellList, labelCells } from '../../src/report/labels.js';
import { textTable } from '../../src/report/text-table.js';

test.each([
  [0, '0'],
  [19.4549, '19.45'],
  [-0.00123456, '-0.001235'],
  [123456.7, '123457'],
  [12345678, '1.235e7'],
  [1e10, '1e10'],
  [2e-8, '2e-8'],
  [NaN, '-'],
  [null, '-'],
])('%d is printed as %s', (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

test.each([
  [0.1234, 0.02, '+12 ±2'],
  [-0.1234, 0.004, '-12.3 ±0.4'],
  [0.00123, 0.0002, '+0.12 ±0.02'],
  [-0.001, 0.02, '0 ±2'],
  [189.01, 44.3, '+1.9e4 ±4e3'],
  [0.5, null, '+50.0'],
  [null, null, '-'],
])('an error of %d with MCSE %d is printed as %s', (estimate, mcse, text) => {
  expect(formatError(estimate, mcse)).toBe(text);
});

test('a share is not rounded to none or all', () => {
  expect([0, 0.002, 0.946, 0.998, 1].map(formatShare)).toEqual(['0', '<1', '95', '>99', '100']);
});

test('a table aligns numbers right and words left', () => {
  const rows = [
    ['K', '1.2e7', 'two\nlines'],
    ['depletion', '-', ''],
    ['msy', '-19.45'],
  ];
  expect(textTable(['name', 'se', 'note'], rows).split('\n')).toEqual([
    'name           se  note',
    'K           1.2e7  two lines',
    'depletion       -',
    'msy        -19.45',
  ]);
});

test('a setting is named by the shortest tail that is its own', () => {
  const varied = { 'a.longline.cv': '1', 'a.catch.cv': '2', 'a.preset': '3', 'a.blocks.0': '4' };
  expect(labelCells([{ scenario: 1, varied }])[0].settings).toEqual([
    'longline.cv = 1',
    'catch.cv = 2',
    'preset = 3',
    'blocks.0 = 4',
  ]);
});

test('cells are listed in runs', () => {
  expect(cellList([10, 2, 1, 3, 2])).toBe('cells 1-3, 10');
  expect(cellList([4])).toBe('cell 4');
  expect(cellList([1, 3, 5, 7, 9, 11, 13])).toBe('7 cells');
});
