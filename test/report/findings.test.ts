import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { markup } from '../../src/report/markup.js';
import { isClear } from '../../src/report/page/evidence.js';
import { opening } from '../../src/report/page/findings.js';
import { madeUpManagement } from './made-up-management.js';
import { madeUpResults } from './made-up-results.js';

function findings(results) {
  return parseHTML(markup`${opening(results)}`.source).document.querySelector('#findings').textContent;
}

it.each([
  [{ estimate: 0.21, mcse: 0.1, n: 1000 }, true],
  [{ estimate: -0.21, mcse: 0.1, n: 1000 }, true],
  [{ estimate: 0.2, mcse: 0.1, n: 1000 }, false],
  [{ estimate: 0.22, mcse: 0.1, n: 10 }, false],
  [{ estimate: 5, mcse: 0.1, n: 9 }, false],
  [{ estimate: 5, mcse: null, n: 100 }, false],
  [{ estimate: 1e-15, mcse: 0, n: 100 }, false],
])('%o is clear: %s', (row, expected) => {
  expect(isClear(row)).toBe(expected);
});

describe('findings of bias', () => {
  const one = (settings, options = {}) =>
    madeUpResults({ estimators: { a: { series: [], ...settings } }, ...options });

  it('say where, which way and how much', () => {
    const results = one({ bias: (cell) => [0.1, 0.3, 0, -0.2][cell - 1] }, { vary: { b: [...'1234'] } });
    expect(findings(results)).toContain(
      'a puts MSY too high in cells 1-2 (up to +30.0 ±0.0%, in cell 2) and too low in cell 4 (-20.0 ±0.0%).',
    );
  });

  it('call nothing a bias that is within its error', () => {
    const results = one({});
    results.bias = results.bias.map((row) =>
      row.statistic === 'median_relative_error' ? { ...row, mcse: 0.06 } : row,
    );
    expect(findings(results)).toContain('a shows no clear bias in MSY (+10 ±6%).');
  });

  it('do not clear a cell that has too few fits', () => {
    const results = one({ bias: 0 }, { vary: { b: [...'123'] } });
    results.bias = results.bias.map((row) => (row.scenario === 3 ? { ...row, n: 5 } : row));
    expect(findings(results)).toContain(
      'no clear bias in MSY in cells 1-2. Values from fewer than 10 fits in cell 3 are not judged.',
    );
  });

  it.each([
    [{ failEvery: 1 }, {}, 'a never converged (20 fits)'],
    [{}, { replicates: 1 }, 'a has too few converged fits to judge'],
    [{ failEvery: 5 }, {}, '4 of its 20 fits failed.'],
    [{ quantities: [] }, {}, 'a reports nothing that has a true value'],
    [{ bias: 2 }, {}, 'At worst, its 95% intervals for MSY hold the truth in none of 20 fits.'],
  ])('for %o and %o say "%s"', (settings, options, expected) => {
    expect(findings(one(settings, options))).toContain(expected);
  });
});

describe('findings of management', () => {
  const procedures = ['gentle', 'hard'];

  it('give the trade the same way round, whichever is the baseline of the pair', () => {
    const results = madeUpManagement({ procedures });
    const expected =
      'gentle has 617 ±20 t less mean catch, 30 ±1 points more time in the Kobe green, 16 ±1 points less risk';
    expect(findings(results)).toContain('hard has mean catch 1281 ±20 t');
    expect(findings(results)).toContain(expected);
    results.management.differences = results.management.differences.map((row) => ({
      ...row,
      procedure: row.baseline,
      baseline: row.procedure,
      estimate: -row.estimate,
    }));
    expect(findings(results)).toContain(expected);
  });

  it('judge by the paired error', () => {
    const results = madeUpManagement({ procedures });
    for (const row of results.management.differences)
      if (row.statistic !== 'pgk') row.mcse = Math.abs(row.estimate);
    expect(findings(results)).toContain(
      'gentle has 30 ±1 points more time in the Kobe green, with no clear difference in mean catch, risk or yearly change in catch.',
    );
  });

  it('compare nothing on one replicate', () => {
    const text = findings(madeUpManagement({ procedures, replicates: 1 }));
    expect(text).toContain('Too few replicates to compare it');
    expect(text).not.toMatch(/ (more|less) (mean|time|risk)/);
  });

  it('keep robustness tests out of the pool, and say whose risk rises in them', () => {
    const results = madeUpManagement({ procedures, vary: { b: [...'123'] }, weights: [1, 0, 0] });
    expect(findings(results)).toContain('Pooled over cell 1, for 2005-2034.');
    expect(findings(results)).toContain(
      "Robustness tests (cells 2-3): no procedure's risk is clearly higher than in the pool.",
    );
    for (const row of results.management.performance)
      if (row.scenario === 3 && row.procedure === 'hard') row.estimate = 0.5;
    expect(findings(results)).toContain('higher than in the pool for hard in cell 3 (reaching 50 ±1%).');
  });
});
