import { expect, it } from 'vitest';
import { PRODUCTION, run } from './support.js';

// Any bias here would be the harness's own. Coverage is below 95% since the fitted sigma runs a little low.
it.each([2, 1])(
  'finds no bias, and honest intervals, on data from the same curve of shape %d',
  async (shape) => {
    const replicates = 2000;
    const set = { 'operatingModel.shape': shape, 'estimators.schaefer.shape': shape };
    const { bias, failures } = await run(PRODUCTION, { set, replicates, workers: 2 });
    expect(failures).toEqual([]);
    const chosen = (name) =>
      bias.filter(({ statistic, year }) => statistic === name && [null, 30].includes(year));
    expect(chosen('coverage').map(({ quantity }) => quantity)).toEqual(
      expect.arrayContaining(['K', 'msy', 'bmsy', 'umsy', 'biomass', 'b_bmsy', 'u_umsy']),
    );
    for (const { quantity, year, estimate, mcse, n } of chosen('relative_bias')) {
      expect(n).toBe(replicates);
      expect(Math.abs(estimate), `${quantity} ${year}`).toBeLessThan(3 * mcse);
    }
    // Maximum likelihood has a bias of order cv squared, which shows in years whose first-order error vanishes.
    for (const { quantity, year, estimate, mcse } of bias.filter(
      ({ statistic }) => statistic === 'relative_bias',
    )) {
      expect(Math.abs(estimate), `${quantity} ${year}`).toBeLessThan(3 * mcse + 0.02 ** 2);
    }
    for (const { quantity, year, estimate } of chosen('coverage')) {
      expect(estimate, `${quantity} ${year}`).toBeGreaterThanOrEqual(0.91);
      expect(estimate, `${quantity} ${year}`).toBeLessThanOrEqual(0.96);
    }
  },
);
