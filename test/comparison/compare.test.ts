import { describe, expect, it } from 'vitest';
import { compare } from '../../src/jobs/compare.js';
import { comparisonSummary } from '../../src/report/comparison-summary.js';
import { InputError } from '../../src/settings/input-error.js';
import { rowsOf } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { folderOf, msyLines, resultOf } from './folders.js';

const msy = (estimates, options) => folderOf(msyLines(estimates), options);
const repeated = (count, value) => Array(count).fill(value);
const near = (value) => expect.closeTo(value, 10);
const otherSeed = { manifest: { seed: 2 } };

describe('changes', () => {
  it('are paired as worked by hand', () => {
    // The changes are 1, 2 and 6: mean 3, variance 7.
    const comparison = compare(msy([90, 100, 110]), msy([91, 102, 116]));
    expect(resultOf(comparison, 'estimate')).toMatchObject({
      verdict: 'moved',
      nA: 3,
      meanA: 100,
      meanB: 103,
      meanChange: 3,
      mcse: near(Math.sqrt(7 / 3)),
      relativeChange: near((1 / 90.5 + 2 / 101 + 6 / 113) / 3),
      largestChange: 6,
      largestReplicate: 3,
      nBeyondTolerance: 3,
    });
    expect(resultOf(comparison, 'relative_error')).toMatchObject({
      meanChange: near(0.03),
      mcse: near(Math.sqrt(7 / 3) / 100),
    });
    expect(resultOf(comparison, 'absolute_error').meanChange).toBeCloseTo(0.07 / 3, 10);
    expect(resultOf(comparison, 'truth').verdict).toBe('identical');
    expect(comparison.reasons).toEqual(['2 of 6 results moved']);
  });

  it('take the unpaired error when the seeds differ', () => {
    // The variances are 100 and 157.
    const comparison = compare(msy([90, 100, 110]), msy([91, 102, 116], otherSeed));
    expect(resultOf(comparison, 'estimate')).toMatchObject({
      verdict: 'within-monte-carlo-error',
      mcse: near(Math.sqrt(257 / 3)),
      largestChange: null,
    });
    expect(comparisonSummary(comparison)).toMatch(/seed: 1 -> 2[^]*cannot be paired[^]*so few replicates/);
  });

  it('leave out fits that failed in either run, and count them', () => {
    const [a, b] = [msy([90, 100, 110]), msy([90, 1e9, 110], { statuses: { '1,2,pt': 'on-bound' } })];
    const comparison = compare(a, b);
    expect(resultOf(comparison, 'estimate')).toMatchObject({ verdict: 'identical', nA: 2 });
    expect(comparison.statusChanges).toMatchObject([{ from: 'converged', to: 'on-bound', count: 1 }]);
    expect([comparison.passed, compare(a, b, { strict: true }).passed]).toEqual([true, false]);
  });

  it('are written as a table that is not replaced unasked', () => {
    const out = scratchFolder();
    compare(msy([90, 100]), msy([91, 103]), { out });
    expect(rowsOf(out, 'comparison.csv')[2]).toMatchObject({
      measure: 'estimate',
      mean_change: '2',
      mcse: '1',
    });
    expect(() => compare(msy([90]), msy([90]), { out })).toThrow(/--force/);
    compare(msy([90]), msy([90]), { out, force: true });
    expect(rowsOf(out, 'comparison.csv')[2].verdict).toBe('identical');
  });
});

describe('the rule', () => {
  it('passes rounding error, even about zero', () => {
    const a = folderOf(['1,1,pt,f,2000,0,0.3,0']);
    const b = folderOf(['1,1,pt,f,2000,0,0.30000000000000004,1e-13']);
    expect(compare(a, b, { strict: true }).passed).toBe(true);
    expect(compare(a, b, { tolerance: 0 }).passed).toBe(false);
  });

  it('fails a shift only beyond the tolerance', () => {
    const [a, b] = [msy([90, 100]), msy([90.9, 101])];
    expect([0.009, 0.011].map((tolerance) => compare(a, b, { tolerance }).passed)).toEqual([false, true]);
  });

  it('leaves one changed replicate to --strict, and says so', () => {
    const [a, b] = [msy(repeated(20, 100)), msy(repeated(20, 100).with(7, 150))];
    expect(comparisonSummary(compare(a, b))).toMatch(/Passed[^]*--strict would fail/);
    expect(resultOf(compare(a, b, { strict: true }), 'estimate')).toMatchObject({
      verdict: 'moved',
      largestReplicate: 8,
    });
  });

  it('sees a shift through one wild fit the other way', () => {
    const b = msy(repeated(30, 101).with(0, 100));
    expect(resultOf(compare(msy(repeated(30, 100).with(0, 1e9)), b), 'estimate').verdict).toBe('moved');
  });

  it('fails an estimator that became noisier but no more biased', () => {
    const scattered = (spread) => msy(repeated(10, [100 - spread, 100 + spread]).flat());
    expect(resultOf(compare(scattered(1), scattered(5)), 'absolute_error').verdict).toBe('moved');
  });

  it.each([{}, otherSeed])('fails a fall in convergence, %j', (options) => {
    const statuses = Object.fromEntries(repeated(12, 0).map((_, k) => [`1,${k + 1},pt`, 'failed']));
    const comparison = compare(msy(repeated(40, 100)), msy(repeated(40, 100), { ...options, statuses }));
    expect(resultOf(comparison, 'converged')).toMatchObject({ verdict: 'moved', meanChange: near(-0.3) });
  });

  it('does not pass when nothing could be compared', () => {
    const failed = () => folderOf([], { statuses: { '1,1,pt': 'failed' } });
    expect(compare(failed(), failed()).reasons).toEqual(['no estimate could be compared']);
    expect(compare(msy([90]), msy([900], otherSeed)).passed).toBe(false);
  });
});

describe('what only one run has', () => {
  const base = ['1,1,pt,b,2000,1,1,1', '1,1,pt,b,2001,1,1,1'];

  it.each([
    ['1,1,pt,b,2002,1,1,1', 'pt b 2002 (cell 1)'],
    ['1,1,pt,msy,,1,1,1', 'pt msy (cell 1)'],
    ['1,1,"é, two",msy,,1,1,1', 'estimator é, two (cell 1)'],
  ])('fails if it vanished and passes if it is new: %s', (line, listed) => {
    const [more, fewer] = [folderOf([...base, line]), folderOf(base)];
    expect(comparisonSummary(compare(more, fewer))).toContain(`Only in A:\n  ${listed}`);
    expect(comparisonSummary(compare(fewer, more))).toContain(`Only in B:\n  ${listed}`);
    expect([compare(more, fewer).passed, compare(fewer, more).passed]).toEqual([false, true]);
  });

  it('fails a value lost from a single converged fit', () => {
    const comparison = compare(msy([90, 100, 110]), msy([90, NaN, 110]));
    expect(resultOf(comparison, 'estimate')).toMatchObject({ verdict: 'moved', nLost: 1 });
    expect(comparisonSummary(comparison)).toContain('have lost:\n  pt msy (cell 1)');
  });

  it('follows cells by their settings, across many reads of the file', () => {
    const run = (values) =>
      folderOf(
        values.flatMap((value, cell) =>
          repeated(4000, 0).map((_, year) => `${cell + 1},1,pt,b,${year},1,${value + year},1`),
        ),
        { grid: `scenario,h\n${values.map((value, cell) => `${cell + 1},${value}\n`).join('')}` },
      );
    const comparison = compare(run([0.6, 0.7, 0.8]), run([0.9, 0.8, 0.6]));
    expect(comparison.cells.map((cell) => [cell.scenarioA, cell.scenarioB])).toEqual([
      [1, 3],
      [2, null],
      [3, 2],
      [null, 1],
    ]);
    expect(comparison.results.filter(({ verdict }) => verdict === 'identical')).toHaveLength(2 * 20_001);
    expect(comparison.reasons).toEqual(['B lacks 1 cell of A']);
  });
});

describe('bad input', () => {
  const header = 'scenario,replicate,estimator,quantity,year,truth,estimate,se\n';
  const [first, second] = msyLines([90, 100]);

  it.each([
    [`${header}${first}\n`, /estimates.csv:3: expected the estimates of pt in scenario 1, replicate 2/],
    [`${header}${first}\n${second}`, /estimates.csv:3: .*cut short/],
    [`${header}${first}\n${first}\n${second}\n`, /estimates.csv:3: .*repeated/],
    [`${header}${first}\n${second}\n${first}\n`, /estimates.csv:4: expected rows in order/],
    [`${header}1,1,pt,msy,,100,many,5\n`, /estimates.csv:2: estimate: expected a number, got "many"/],
    [`${header}1,1,pt\n`, /estimates.csv:2: expected 8 cells/],
    ['', /estimates.csv:1: expected the columns/],
  ])('is refused with its line: %j', (text, message) => {
    const damaged = msy([90, 100], { files: { 'estimates.csv': text } });
    expect(() => compare(msy([90, 100]), damaged)).toThrow(message);
  });

  it('includes fewer replicates than the manifest states', () => {
    expect(() => compare(msy([90, 100]), msy([90], { manifest: { replicates: 2 } }))).toThrow(/fits.csv:3/);
  });

  it.each([-1, 5, NaN])('includes a tolerance of %d', (tolerance) => {
    expect(() => compare(msy([90]), msy([90]), { tolerance })).toThrow(InputError);
  });
});
