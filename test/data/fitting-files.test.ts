import { join } from 'node:path';
import { median } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { fit } from '../../src/jobs/fit.js';
import { expectRelative, scratchFolder } from '../support/helpers.js';
import { PUBLIC_DATA, publicColumns, withoutPublicData } from '../support/public-data.js';
import { refusal } from './support.js';

it('takes reading settings beside those of the estimator', () => {
  const rows = ['2,000', '1,800', '-9', '1,500', '1,450', '1,300'].map(
    (cpue, at) => `${2001 + at};9;${cpue}`,
  );
  const file = join(scratchFolder({ 's.csv': ['year;catch;cpue', ...rows].join('\n') }), 's.csv');
  const settings = { missingCodes: -9, cmax: 0.1 };
  const { residuals } = fit('pella-tomlinson', file, { settings, set: { decimal: 'comma' } });
  expect(residuals.map(({ observed }) => observed)).toEqual([2, 1.8, 1.5, 1.45, 1.3]);
  const messageFor = (set) => refusal(() => fit('pella-tomlinson', file, { set }));
  expect(messageFor({ missingCode: 1 })).toContain('Did you mean "missingCodes"?');
  expect(messageFor({ encoding: 'runes' })).toContain('encoding: expected an encoding');
});

describe.skipIf(withoutPublicData)('published stocks, as they are', () => {
  it.each([
    ['aspic/albn.inp', 39070],
    ['aspic/swon.inp', 13.66],
    ['south-atlantic-swordfish', 13978],
  ])('gives the MSY of %s', (path, published) => {
    const { status, quantities } = fit('pella-tomlinson', join(PUBLIC_DATA, path));
    expect(status).toBe('converged');
    expectRelative(quantities.msy.estimate, published, 0.02);
  });

  it("gives North Sea cod SAM's recruitment", () => {
    const { status, series } = fit('catchem', join(PUBLIC_DATA, 'north-sea-cod'), { standardErrors: false });
    const thousands = publicColumns('north-sea-cod/reference.csv').R;
    expect(status).toBe('converged');
    expectRelative(
      median(series.recruits, ({ estimate }, year) => estimate / thousands[year]),
      1000,
      0.1,
    );
  });
});
