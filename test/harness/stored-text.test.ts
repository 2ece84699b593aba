import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rowsOf, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';

const study = (estimators) => `replicates: 2
operatingModel: { preset: swordfish-high, history: { years: 20 } }
observation: { indices: { longline: { cv: 0.2 } } }
estimators: ${estimators}`;
const RUN = ['run', 'study.yaml', '--workers', '1', '--no-report', '--out', 'out'];

test('any message of a failed fit can be read, reported, replayed and extended', () => {
  const message = JSON.stringify(`said\0 \x1b[31m e\u0301 \ud800 "a",\r\nb\rc ${'x'.repeat(100_000)}`);
  const folder = scratchFolder({
    'study.yaml': study('{ mine: { module: ./failing.mjs } }'),
    'failing.mjs': `export default { fit() { throw new Error(${message}); } };`,
  });
  expect(seatrial(folder, ...RUN).status).toBe(0);
  for (const table of ['fits', 'failures']) {
    const stored = rowsOf(folder, `out/${table}.csv`)[0].message;
    expect(stored).toContain('said\\u0000 \\u001b[31m e\u0301 \\ud800 "a",');
    expect(stored.length).toBeLessThan(5000);
  }
  expect(seatrial(folder, 'report', 'out').status).toBe(0);
  expect(seatrial(folder, 'replay', 'out', '--replicate', '2').stdout).toContain('same as fits.csv');
  expect(seatrial(folder, ...RUN, '--replicates', '3').status).toBe(0);
});

test('replay reads the tables as CSV, and notices a changed estimate', () => {
  const folder = scratchFolder({
    'study.yaml': study('{ "=first\\n2,1, \\"x\\" ": { type: pella-tomlinson } }'),
  });
  const matches = () =>
    JSON.parse(seatrial(folder, 'replay', 'out', '--replicate', '1', '--json').stdout).fits[0].matchesStored;
  seatrial(folder, ...RUN);
  expect(matches()).toBe(true);
  const file = join(folder, 'out/estimates.csv');
  writeFileSync(file, readFileSync(file, 'utf8').replace(/,msy,,/, ',msy,,1'));
  expect(matches()).toBe(false);
});
