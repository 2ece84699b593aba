import { expect, it } from 'vitest';
import { fit, simulate } from '../../src/index.js';
import { contentsOf } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { PRODUCTION } from './support.js';

it('replaces other data only when forced', () => {
  const out = scratchFolder();
  simulate(PRODUCTION, { replicate: 1, out });
  const before = contentsOf(out);
  expect(() => simulate(PRODUCTION, { replicate: 2, out })).toThrow('index.csv already exists');
  expect(contentsOf(out)).toEqual(before);
  simulate(PRODUCTION, { replicate: 2, out, force: true });
  expect(contentsOf(out)['index.csv']).not.toBe(before['index.csv']);
});

it("refuses a folder that holds another data set's table", () => {
  const out = scratchFolder({ 'ages.csv': 'year,age,count\n1,1,1\n' });
  expect(() => simulate(PRODUCTION, { replicate: 1, out, force: true })).toThrow('holds ages.csv');
});

it("makes the only estimator's settings the folder's default, which overrides can change", () => {
  const out = scratchFolder();
  simulate(PRODUCTION, { replicate: 1, out, set: { 'estimators.schaefer.shape': 3 } });
  const shapeUnder = (set) => fit('pella-tomlinson', out, { set }).settings.shape;
  expect([{}, { shape: 1 }, { shape: null }].map(shapeUnder)).toEqual([3, 1, 2]);
  expect(() => shapeUnder({ shap: null })).toThrow('Did you mean "shape"?');
});
