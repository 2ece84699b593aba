import { deviation, mean, range } from 'd3-array';
import { randomLcg, randomNormal } from 'd3-random';
import { describe, expect, it } from 'vitest';
import { acrossReplicates, difference, pairedWith } from '../../src/statistics/across-replicates.js';
import { managementStatistic } from '../../src/statistics/management-statistics.js';

const EXPERIMENTS = 600;
/** A percentile's MCSE holds in large samples. In a paired difference it is about 10% too high with 200 replicates. */
const REPLICATES = { mean_catch: 50, lowest_depletion: 500, risk3: 100 };

/** From a standard normal to each column of a statistic. The second year is clearly risk3's worst. */
const COLUMNS = {
  mean_catch: [(z) => Math.exp(0.4 * z)],
  lowest_depletion: [(z) => Math.exp(0.4 * z)],
  risk3: [(z) => Number(z < -1.5), (z) => Number(z < -0.3)],
};

/** Two procedures whose cells all share most of their luck. A tenth of the second's values are missing. */
function experiment(normal, name, weights) {
  const columns = COLUMNS[name];
  const luck = range(REPLICATES[name]).map(normal);
  return [0, 1].map((procedure) => {
    const cells = weights.map((_, cell) =>
      Float64Array.from(luck, (shared) =>
        procedure === 1 && normal() > 1.28 ? NaN : shared + 0.3 * normal() + 0.4 * cell + 0.3 * procedure,
      ),
    );
    const values = columns.map((of) => cells.map((cell) => cell.map((z) => (Number.isNaN(z) ? NaN : of(z)))));
    return {
      width: columns.length,
      column: (i) => weights.map((weight, cell) => ({ weight, values: values[i][cell] })),
    };
  });
}

describe.each(Object.keys(COLUMNS))('the MCSE of %s', (name) => {
  it.each([[[1]], [[3, 1, 2]]])('is the spread over repeated experiments, with weights %j', (weights) => {
    const normal = randomNormal.source(randomLcg(0.3))();
    const score = (sample) => acrossReplicates(managementStatistic(name), sample);
    const runs = range(EXPERIMENTS).map(() => {
      const [a, b] = experiment(normal, name, weights);
      return {
        whole: score(a),
        gappy: score(b),
        paired: difference(score(pairedWith(a, b)), score(pairedWith(b, a))),
      };
    });
    for (const kind of ['whole', 'gappy', 'paired']) {
      const ratio =
        Math.sqrt(mean(runs, (run) => run[kind].mcse ** 2)) / deviation(runs, (run) => run[kind].estimate);
      // The spread of 600 experiments is itself known to 3%.
      expect(Math.abs(ratio - 1), `${kind}: ${ratio}`).toBeLessThan(0.12);
    }
  });
});
