import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { compare } from '../../src/jobs/compare.js';
import { rowsOf, seatrial } from '../support/cli.js';

const CV = 'observation.indices.longline.cv';
const STEEPNESS = 'operatingModel.recruitment.steepness';
const study = {
  name: 'small',
  replicates: 8,
  operatingModel: { preset: 'swordfish-high', history: { years: 15 } },
  observation: { indices: { longline: { cv: 0.1 } } },
  estimators: { high: { type: 'pella-tomlinson', preset: 'high' } },
  vary: { [STEEPNESS]: [0.6, 0.8], [CV]: [0.05, 0.1] },
};
const folder = mkdtempSync(join(tmpdir(), 'seatrial-'));
const against = (name) => compare(join(folder, 'base'), join(folder, name));
const verdicts = ({ results }) => [...new Set(results.map(({ verdict }) => verdict))];

beforeAll(() => {
  const runs = {
    base: study,
    changed: { ...study, operatingModel: { ...study.operatingModel, naturalMortality: 0.41 } },
    reseeded: { ...study, seed: 2 },
    fewer: { ...study, replicates: 3, vary: { [STEEPNESS]: [0.6, 0.8] } },
    reordered: { ...study, vary: { [CV]: [0.1, 0.05], [STEEPNESS]: [0.6, 0.8] } },
  };
  for (const [name, scenario] of Object.entries(runs)) {
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(scenario));
    const { status, stderr } = seatrial(
      folder,
      'run',
      `${name}.json`,
      '--out',
      name,
      '--workers',
      '1',
      '--no-report',
    );
    expect(status, stderr).toBe(0);
  }
}, 120_000);
afterAll(() => rmSync(folder, { recursive: true }));

it('passes a run against itself', () => {
  const { status, stdout } = seatrial(folder, 'compare', 'base', 'base', '--strict', '--json');
  expect(status).toBe(0);
  expect(verdicts(JSON.parse(stdout))).toEqual(['identical']);
});

it('fails a changed setting, names it first, and agrees with bias.csv', () => {
  const { status, stdout } = seatrial(folder, 'compare', 'base', 'changed', '--out', 'out');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^From A to B:\n {2}operatingModel.naturalMortality: 0.4 -> 0.41\n\nNot passed/);
  expect(stdout.split('\n').length).toBeLessThan(25);
  const [before, after] = ['base', 'changed'].map((run) =>
    rowsOf(join(folder, run), 'bias.csv').find(
      (row) => row.quantity === 'msy' && row.statistic === 'relative_bias',
    ),
  );
  const { mean_change } = rowsOf(join(folder, 'out'), 'comparison.csv').find(
    (row) => row.quantity === 'msy' && row.measure === 'relative_error',
  );
  expect(Number(mean_change)).toBeCloseTo(after.estimate - before.estimate, 12);
});

it('passes another seed', () => {
  expect(against('reseeded')).toMatchObject({ passed: true, paired: false, differences: [{ path: 'seed' }] });
});

it('compares the replicates and cells that a smaller run has', () => {
  const comparison = against('fewer');
  expect(verdicts(comparison)).toEqual(['identical']);
  expect(comparison).toMatchObject({ replicates: 3, reasons: ['B lacks 2 cells of A'] });
  expect(compare(join(folder, 'fewer'), join(folder, 'base')).passed).toBe(true);
});

it('matches a reordered grid', () => {
  const comparison = against('reordered');
  expect(comparison.cells.map(({ scenarioB }) => scenarioB)).toEqual([3, 1, 4, 2]);
  expect([verdicts(comparison), comparison.differences]).toEqual([['identical'], []]);
});

it('exits 2 for a missing folder', () => {
  const { status, stderr } = seatrial(folder, 'compare', 'base', 'nowhere');
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: nowhere: expected the folder of a finished run/);
});
