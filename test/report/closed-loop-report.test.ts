import { join } from 'node:path';
import { range } from 'd3-array';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runBatch } from '../../src/harness/batch.js';
import { CellSummary } from '../../src/harness/cell-summary.js';
import { ColumnFile, ColumnTable } from '../../src/harness/column-file.js';
import { LoopSummary } from '../../src/harness/loop-summary.js';
import { formatEstimate } from '../../src/report/format-number.js';
import { studyReport } from '../../src/report/study-report.js';
import { terminalSummary } from '../../src/report/terminal-summary.js';
import { failedProjection, loop, projection } from '../statistics/made-up-loops.js';
import { scratchFolder } from '../support/helpers.js';
import { madeUpResults } from './made-up-results.js';

function scratchFile() {
  const file = new ColumnFile(join(scratchFolder(), 'scratch'));
  onTestFinished(() => file.close());
  return file;
}

/** The results of 20 replicates of each cell, which is a function from the replicate to its closed loop. */
function resultsOf(cells, weights) {
  const loops = new LoopSummary(scratchFile());
  const failures = cells.flatMap((loopOf, i) => {
    const batch = runBatch({ scenario: i + 1, first: 1, count: 20 }, (replicate) => ({
      draws: [],
      fits: [],
      notices: [],
      closedLoop: loopOf(replicate),
    }));
    for (const record of batch.loops) loops.add(i + 1, record);
    const summary = new CellSummary(i + 1);
    summary.add(batch);
    return summary.finish().failures;
  });
  const base = madeUpResults({ estimators: {}, vary: { steepness: cells.map((_, i) => String(i)) } });
  return { ...base, manifest: { ...base.manifest, weights }, failures, management: loops.finish(weights) };
}

const steady = (name, caught) => projection(name, { catches: [caught, caught] });
const broken = (...names) => ({ ...loop(names.map(failedProjection)), history: [] });

describe('failed projections', () => {
  const cell = (replicate) =>
    replicate === 1
      ? broken('a', 'b')
      : loop([steady('a', replicate + 3), replicate > 15 ? failedProjection('b') : steady('b', replicate)]);

  it('are counted, and left out of both sides of a pair', () => {
    const { management, failures } = resultsOf([cell]);
    const catches = (rows) => rows.filter(({ statistic }) => statistic === 'mean_catch');
    expect(catches(management.performance)).toMatchObject([
      { estimate: 14, n: 19, nFailed: 1 },
      { estimate: 8.5, n: 14, nFailed: 6 },
    ]);
    expect(catches(management.differences)).toMatchObject([
      { procedure: 'a', baseline: 'b', estimate: 3, mcse: 0, n: 14, nFailed: 6 },
    ]);
    expect(failures).toMatchObject(
      [1, 6].map((count) => ({ status: 'projection-failed', count, firstReplicate: 1, message: 'it broke' })),
    );
  });

  it('are in plain sight, with the pool first', () => {
    const text = terminalSummary(resultsOf([cell, cell, cell], [1, 0, 1]));
    expect(text.match(/^(Pooled|Cell).*/gm)).toEqual([
      'Pooled over cells 1, 3, 2001-2002',
      'Cell 2: steepness = 1 (robustness test), 2001-2002',
    ]);
    expect(text).toMatch(/^ {2}b .* 12$/m);
    expect(text).toContain('21 of 120 projections failed.');
    expect(text.split('\n').filter((line) => line.length > 110)).toEqual([]);
  });

  it('leave a report even when there is nothing else', () => {
    const files = studyReport(resultsOf([() => broken('a', 'b')]));
    expect(Object.keys(files)).toEqual(['report.html']);
    expect(files['report.html']).toContain('40 of 40 projections failed.');
  });
});

describe('the report of a closed loop', () => {
  it('escapes names in every table and figure', () => {
    const files = studyReport(
      resultsOf([(replicate) => loop([steady('<script>&', replicate), steady('b', 0)])]),
    );
    expect(Object.keys(files)).toHaveLength(12);
    for (const [name, text] of Object.entries(files)) {
      expect(/<script>|NaN|undefined/.test(text), name).toBe(false);
      expect(/(&lt;|&#60;)script/.test(text), name).toBe(true);
    }
  });

  it('pools only what every cell has, and says so', () => {
    const results = resultsOf(
      [() => loop([steady('a', 1), steady('b', 2)]), () => loop([steady('b', 4)])],
      [1, 1],
    );
    const pooled = results.management.performance.filter(
      (row) => row.scenario === 'pooled' && row.statistic === 'mean_catch',
    );
    expect(pooled).toMatchObject([{ procedure: 'b', estimate: 3 }]);
    expect(terminalSummary(results).replaceAll('\n', ' ')).toContain('and some are not');
  });

  it.each([
    [63.21, 2.7, '63 ±3'],
    [1673.4, 95.2, '1673 ±95'],
    [0.2234, 0.058, '0.22 ±0.06'],
    [-7e-22, 1e-20, '0.000 ±0.000'],
    [12.3456, null, '12.35'],
  ])('shows %f ± %f as %s', (estimate, mcse, text) => {
    expect(formatEstimate(estimate, mcse)).toBe(text);
  });
});

it('reads back by column the rows of tables that span several blocks of one file', () => {
  const file = scratchFile();
  const tables = [new ColumnTable(file), new ColumnTable(file)];
  const valueAt = (table, row, column) => (row < 3 && column > 0 ? NaN : table + 2 * row + 100 * column);
  for (const row of range(20))
    tables.forEach((table, i) =>
      table.add(Float64Array.from({ length: row < 3 ? 1 : 40_000 }, (_, column) => valueAt(i, row, column))),
    );
  for (const column of [0, 1, 39_999])
    tables.forEach((table, i) =>
      expect([...table.column(column)]).toEqual(range(20).map((row) => valueAt(i, row, column))),
    );
});
