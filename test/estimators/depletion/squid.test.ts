import { join } from 'node:path';
import { groups, sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { readTable } from '../../../src/data/read-table.js';
import { fit } from '../../../src/jobs/fit.js';
import { expectRelative } from '../../support/helpers.js';
import { PUBLIC_DATA, withoutPublicData } from '../../support/public-data.js';

describe.skipIf(withoutPublicData)('Falkland squid by month', () => {
  function fitSquid(settings) {
    const { rows } = readTable(join(PUBLIC_DATA, 'falklands-squid/daily.csv'));
    const months = groups(rows, ({ cells }) => Number(cells[0].slice(5, 7))).map(([month, days]) => ({
      date: { year: 1990, month, unit: 'numbers' },
      numbers: sum(days, ({ cells }) => cells[1] / cells[3]),
      boatDays: sum(days, ({ cells }) => cells[2]),
    }));
    const data = {
      catch: months.map(({ date, numbers }) => ({ ...date, fleet: 'all', catch: numbers })),
      index: months.map(({ date, numbers, boatDays }) => ({
        ...date,
        index: 'cpue',
        value: numbers / boatDays,
      })),
    };
    return fit('depletion', data, {
      settings: { firstMonth: 2, window: [2, 5], indexTiming: 'mean', ...settings },
    });
  }

  it('gives much the same depletion by every model without a curve, as the manual says', () => {
    const flat = [
      { model: 'catch-rate' },
      { model: 'depletion' },
      { selectivity: 'flat' },
      { catchEquation: 'pope' },
    ];
    for (const settings of flat) {
      const { status, series } = fitSquid({ naturalMortality: 1, ...settings });
      expect(status).toBe('converged');
      expectRelative(series.depletion[0].estimate, 0.45, 0.05);
    }
  });

  it('finds no curve, and no stock size once M explains the whole decline', () => {
    expect(fitSquid({ naturalMortality: 1, model: 'selectivity' }).status).not.toBe('converged');
    expect(fitSquid({ naturalMortality: 4.85, model: 'depletion' }).status).toBe('on-bound');
  });
});
