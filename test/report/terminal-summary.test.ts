import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { terminalSummary } from '../../src/report/terminal-summary.js';
import { madeUpResults } from './made-up-results.js';

const squeezed = (results) => terminalSummary(results).replace(/ +/g, ' ');

test('each number sits under its own heading', () => {
  const row = (quantity, year, statistic, estimate, mcse) => ({
    ...{ scenario: 1, estimator: 'a', n: 17, nFailed: 3 },
    ...{ quantity, year, statistic, estimate, mcse },
  });
  const bias = [
    row('biomass', 2003, 'relative_bias', 9, 9),
    row('biomass', 2004, 'coverage', 0.61, 0.1),
    row('biomass', 2004, 'median_relative_error', -0.2, 0.03),
    row('biomass', 2004, 'relative_bias', 1.5, 0.4),
    row('msy', null, 'coverage', 0.9, 0.1),
    row('msy', null, 'median_relative_error', 0.012, 0.004),
    row('msy', null, 'relative_bias', 0.05, 0.01),
  ];
  expect(terminalSummary({ ...madeUpResults(), bias })).toContain(
    [
      '                   --------- MSY ---------  --- Biomass in 2004 ---',
      'estimator  failed     median   mean  cover  median      mean  cover',
      '  a             3  +1.2 ±0.4  +5 ±1     90  -20 ±3  +150 ±40     61',
    ].join('\n'),
  );
});

test('rows follow their cell, and failures and notices are totalled', () => {
  const results = madeUpResults({
    vary: { 'history.fishing': ['one-way', 'two-way'] },
    estimators: { a: { bias: (cell) => cell / 4, failEvery: 10 } },
  });
  results.notices = [1, 2].map((scenario) => ({
    scenario,
    estimator: '',
    notice: 'F was capped.',
    count: 4,
  }));
  const text = squeezed(results);
  expect(text).toMatch(/Cell 1: fishing = one-way\n a 2 \+25\.0.*\nCell 2: fishing = two-way\n a 2 \+50\.0/);
  expect(text).toContain('4 of 40 fits failed.');
  expect(text).toContain('a on-bound 4 cells 1-2 cell 1, replicate 10: K is at its upper bound');
  expect(text).toContain('F was capped. (simulation; cells 1-2; 8 times)');
});

test('estimators that report different quantities get their own tables', () => {
  const ages = { quantities: [], series: ['recruits', 'ssb', 'f_fmsy', 'ssb_ssbmsy'] };
  const text = squeezed(madeUpResults({ estimators: { production: {}, ages } }));
  expect(text).toMatch(/MSY .* B\/BMSY in 1979 .* Biomass in 1979 .*\n.*\n production/);
  expect(text).toMatch(/F\/FMSY in 1979 .* SSB\/SSBMSY in 1979 .* SSB in 1979 .*\n.*\n ages/);
});

test('a last year that differs between cells is not named', () => {
  const results = madeUpResults({ vary: { years: ['4', '5'] } });
  results.bias = results.bias.filter((row) => row.scenario === 2 || row.year !== 1979);
  expect(squeezed(results)).toContain('Biomass, last year');
});

test.each([
  ['one replicate', { replicates: 1 }, ' a 0 +10.0 +10.0 100'],
  ['every fit failed', { estimators: { a: { failEvery: 1 } } }, '20 of 20 fits failed.'],
  ['one estimator failed', { estimators: { a: { failEvery: 1 }, b: {} } }, ' a 20 - - -'],
  ['no estimators', { estimators: {} }, 'No fits were made.'],
  ['many cells', { vary: { seed: range(200).map(String) } }, 'Only the first 24 of 200 cells'],
])('%s', (_, options, expected) => {
  const text = squeezed(madeUpResults(options));
  expect(text).toContain(expected);
  expect(text).not.toMatch(/NaN|undefined|null/);
});
