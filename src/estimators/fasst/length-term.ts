import { sum as total } from 'd3-array';
import type { Composition } from '../../data/data-set.js';
import type { Variable } from '../../numerics/tape.js';
import { sum } from '../../numerics/tape-arrays.js';
import { settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import type { Context } from './context.js';
import { catchByCell } from './fishing.js';
import { cellsBetween } from './layout.js';
import { banded } from './operations.js';
import type { Population } from './population.js';
import { normalConstant, seriesName, type Term } from './term.js';

/** A larger sample is trusted no more than one of this size. */
const LARGEST_SAMPLE = 1000;
/** Added to each class's kernel, so that one misfit costs at most ln 101. */
const FLOOR = 0.01;

/** The robust normal likelihood of each sample's proportions. The end classes hold all smaller and larger fish. */
export function lengthTerm(context: Context, records: readonly Composition[], population: Population): Term {
  const { tape, settings, layout, effort, notices } = context;
  const { varianceFactor = 1 } = settings.lengths ?? {};
  const { classes } = records[0];
  if (classes.length > 1 && classes[classes.length - 1] >= layout.top && records.some(isBeyond(layout.top)))
    throw settingError(
      ['grid', 'to'],
      `lengths.csv has fish of ${layout.top} cm or more, which the grid must hold`,
    );
  const rows = classes.map((edge, at) =>
    cellsBetween(layout.grid, at === 0 ? 0 : edge, classes.at(at + 1) ?? Infinity),
  );
  const samples = records.flatMap((record) => {
    const [strata, size] = [effort.strataOf(record), total(record.counts)];
    if (strata.length === 0 || size === 0) {
      notices.add(`Length samples of ${quote(record.fleet)} that are empty or match no effort are left out.`);
      return [];
    }
    const observed = Float64Array.from(record.counts, (count) => count / size);
    // V = (Q (1 - Q) + 1/classes) kappa/min(size, 1000)
    const sds = observed.map((share) =>
      Math.sqrt(
        ((share * (1 - share) + 1 / classes.length) * varianceFactor) / Math.min(size, LARGEST_SAMPLE),
      ),
    );
    const caught = banded(tape, rows, catchByCell(tape, strata.map(population.haulOf)));
    const [value, standardised] = robustNormal(context, caught, observed, sds);
    return [{ record, observed, sds, value, standardised }];
  });
  return {
    value: sum(tape, ...samples.map(({ value }) => value)),
    signals: samples.map(({ standardised }) => standardised),
    residuals: () =>
      samples.flatMap(({ record, observed, sds, standardised: { value: residuals } }) =>
        classes.map((edge, at) => ({
          table: 'lengths',
          name: seriesName(record),
          year: record.year,
          month: record.month,
          class: edge,
          observed: observed[at],
          predicted: Math.max(0, observed[at] - sds[at] * residuals[at]),
          residual: residuals[at],
        })),
      ),
  };
}

function isBeyond(top: number): (sample: Composition) => boolean {
  return ({ classes, counts }) => counts.some((count, at) => count > 0 && classes[at] >= top);
}

/**
 * The sum of ln(2 pi V)/2 - ln(exp(-z^2/2) + 0.01), and each z = (Qobs - Qpred)/sqrt(V), which has no adjoint.
 * From a poor start most classes would lie on the floor and give no lead, so early phases take z^2/2 instead.
 */
function robustNormal(
  { tape, isEarly }: Context,
  caught: Variable,
  observed: Float64Array,
  sds: Float64Array,
): Variable[] {
  const constant = total(sds, normalConstant);
  const precision = sds.map((sd) => 1 / sd);
  const byShare = new Float64Array(observed.length);
  const totals = new Float64Array(2);
  return tape.record([1, observed.length], (term, { value: standardised }) => ({
    forward() {
      const numbers = caught.value;
      let all = 0;
      for (let at = 0; at < numbers.length; at++) all += numbers[at];
      const isRobust = isEarly.value[0] === 0;
      let logs = 0;
      let kernels = 1;
      let meanSlope = 0;
      for (let at = 0; at < numbers.length; at++) {
        const share = numbers[at] / all;
        const z = (standardised[at] = (observed[at] - share) * precision[at]);
        const kernel = isRobust ? Math.exp(-0.5 * z * z) : 1;
        byShare[at] = -z * precision[at] * (isRobust ? kernel / (kernel + FLOOR) : 1);
        meanSlope += byShare[at] * share;
        if (!isRobust) logs -= 0.5 * z * z;
        // One logarithm serves as many classes as their product can hold.
        kernels *= kernel + FLOOR;
        if (kernels > 1e-200) continue;
        logs += Math.log(kernels);
        kernels = 1;
      }
      totals[0] = all;
      totals[1] = meanSlope;
      term.value[0] = constant - logs - Math.log(kernels);
    },
    backward() {
      const scale = term.adjoint[0] / totals[0];
      for (let at = 0; at < byShare.length; at++) caught.adjoint[at] += scale * (byShare[at] - totals[1]);
    },
  }));
}
