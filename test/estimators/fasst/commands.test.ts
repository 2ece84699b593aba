import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../../src/jobs/simulate.js';
import { seatrial } from '../../support/cli.js';
import { expectRelative, scratchFolder } from '../../support/helpers.js';
import { OBSERVATION, STOCK } from './support.js';

test('simulated files are fitted with zones merged, and written back as a scenario', () => {
  const folder = scratchFolder();
  const estimators = { fasst: { startOffset: 0.05, growth: { linf: 'known', k: 'known' } } };
  const study = { operatingModel: STOCK, observation: OBSERVATION, estimators };
  const { truth } = simulate(study, { replicate: 1, out: join(folder, 'data') });

  const zones = seatrial(folder, 'zones', 'data', '--json');
  const [full, merged] = zones.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(full).toMatchObject({ grouping: [], status: 'converged', deltaAic: 0 });
  expect(merged).toMatchObject({ grouping: [['north', 'south']], parameters: full.parameters - 2 });
  expect(merged.negativeLogLikelihood).toBeGreaterThan(full.negativeLogLikelihood + 100);

  expect(seatrial(folder, 'condition', 'data', '--out', 'fitted.yaml', '--form', 'age-size').status).toBe(0);
  const again = simulate(join(folder, 'fitted.yaml'), { replicate: 1 });
  const lastSsb = (rows) => rows.findLast(({ quantity }) => quantity === 'ssb').value;
  expectRelative(lastSsb(again.truth), lastSsb(truth), 0.1);
});
