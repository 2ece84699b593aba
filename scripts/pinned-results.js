// A few replicates of each built-in study, cut down to numbers that CI holds still.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { groups, mean } from 'd3-array';
import { runStudy } from '../dist/index.js';

/** By name: the mean over cells and years of each relative bias, or over cells and windows of each statistic. */
export async function pinnedResults(study) {
  const out = mkdtempSync(join(tmpdir(), 'seatrial-pinned-'));
  try {
    const { bias, management } = await runStudy(study, {
      replicates: study === 'bigeye-self-test' ? 1 : 2,
      out,
      report: false,
    });
    const rows = [
      ...bias
        .filter(({ statistic }) => ['relative_bias', 'convergence_rate'].includes(statistic))
        .map((row) => [`${row.estimator} ${row.quantity}`, row.estimate]),
      ...(management?.performance ?? []).map((row) => [`${row.procedure} ${row.statistic}`, row.estimate]),
    ];
    return Object.fromEntries(
      groups(rows, ([name]) => name).map(([name, values]) => [
        name,
        mean(values, ([, value]) => value) ?? null,
      ]),
    );
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}
