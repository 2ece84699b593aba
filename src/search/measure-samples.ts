import { max } from 'd3-array';
import { QUANTITIES } from '../data/quantities.js';
import type { Replicate } from '../harness/replicate.js';
import { scoresOf } from '../harness/scoring.js';
import type { Design } from '../scenarios/design.js';
import type { Measure } from '../scenarios/measure.js';
import { settingError } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import { asTree, type Tree, valueAt } from '../settings/tree.js';
import { BiasAccumulator } from '../statistics/bias-accumulator.js';
import { CONVERGENCE_RATE, ERROR_STATISTICS } from '../statistics/estimator-statistics.js';
import { MANAGEMENT_STATISTICS } from '../statistics/management-statistics.js';
import {
  type Performance,
  performanceOfSamples,
  type ReplicateSample,
  replicateSample,
} from '../statistics/performance.js';

function checkName(key: string, name: string | undefined, known: readonly string[]): void {
  if (name !== undefined && known.includes(name)) return;
  throw settingError(
    [key],
    `${name === undefined ? 'missing' : `"${name}" is not known`}. ${suggest(name ?? '', known)}`,
  );
}

/** Throws a SettingError if the design could never give this number. */
export function checkMeasure(measure: Measure, { estimators, management, stock }: Design): void {
  const { statistic, estimator, procedure, quantity, year, window } = measure;
  const stray = (estimator === undefined ? (['quantity', 'year'] as const) : (['window'] as const)).find(
    (key) => measure[key] !== undefined,
  );
  if (stray)
    throw settingError(
      [stray],
      `does not apply to ${estimator === undefined ? 'a procedure' : 'an estimator'}`,
    );
  const [first, last] = estimator === undefined && management ? management.years : stock.structure.years;
  if ((window?.[0] ?? year ?? first) < first || (window?.[1] ?? year ?? last) > last) {
    throw settingError([window ? 'window' : 'year'], `expected ${first} to ${last}`);
  }
  if (estimator === undefined) {
    checkName('procedure', procedure, management?.procedures.map(({ name }) => name) ?? []);
    checkName(
      'statistic',
      statistic,
      MANAGEMENT_STATISTICS.map(({ name }) => name),
    );
    return;
  }
  checkName(
    'estimator',
    estimator,
    estimators.map(({ name }) => name),
  );
  checkName(
    'statistic',
    statistic,
    [...ERROR_STATISTICS, CONVERGENCE_RATE].map(({ name }) => name),
  );
  if (statistic !== CONVERGENCE_RATE.name) checkName('quantity', quantity, Object.keys(QUANTITIES));
}

/** A cell's settings without the estimators and procedures that the measure does not need. No other result moves. */
export function narrowedTo({ estimator, procedure }: Measure, settings: Tree): Tree {
  const own =
    procedure === undefined ? undefined : valueAt(settings, ['management', 'procedures', procedure]);
  const needed = estimator ?? valueAt(own, ['estimator']);
  const estimators = Object.fromEntries(
    Object.entries(asTree(settings.estimators)).filter(([name]) => name === needed),
  );
  if (!settings.management) return { ...settings, estimators };
  // The loop stays in place, unused, since `changes` and schedules may reach into its years.
  const procedures = procedure === undefined ? {} : { [procedure]: own };
  const idle = { idle: { rule: 'constant-effort', interval: 9999 } };
  return {
    ...settings,
    estimators,
    management: { ...asTree(settings.management), procedures: own ? procedures : idle },
  };
}

/** For an estimator: truth, estimate and se, with NaN for any that is absent. */
export function sampleOf(
  { statistic, estimator, quantity, year, procedure = '', window }: Measure,
  replicate: Replicate,
): ReplicateSample {
  const { closedLoop, fits, history } = replicate;
  if (estimator === undefined) {
    if (!closedLoop) throw new Error('a procedure needs a closed loop');
    return replicateSample(closedLoop, {
      statistic,
      procedure,
      window: window ?? closedLoop.scoring.windows[0],
    });
  }
  const assessment = fits.find((fit) => fit.estimator === estimator)?.assessment;
  if (!history || assessment?.status !== 'converged') return { failed: true, values: [] };
  const scores = scoresOf(assessment, history.truth).filter(
    (score) => score.quantity === quantity && score.truth !== undefined,
  );
  const wanted = year ?? max(scores, (score) => score.year) ?? null;
  const score = scores.find((candidate) => candidate.year === wanted);
  return { failed: false, values: [score?.truth ?? NaN, score?.estimate ?? NaN, score?.se ?? NaN] };
}

/** The number as `run` would report it. Only a procedure's cells can be pooled. */
export function summarise(
  { statistic, estimator }: Measure,
  cells: readonly (readonly ReplicateSample[])[],
  weights?: readonly number[],
): Performance {
  if (estimator === undefined) return performanceOfSamples(statistic, cells, weights);
  const accumulator = new BiasAccumulator(1, estimator);
  const targets = [{ quantity: 'measured', year: null }];
  for (const { failed, values } of cells[0]) {
    if (failed) accumulator.addFailed();
    else accumulator.addConverged(targets, new Float64Array(values));
  }
  const nFailed = cells[0].filter(({ failed }) => failed).length;
  const {
    estimate = null,
    mcse = null,
    n = 0,
  } = accumulator.rows().find((row) => row.statistic === statistic) ?? {};
  return { estimate, mcse, n, nFailed };
}

export function describeMeasure({
  statistic,
  estimator,
  quantity,
  year,
  procedure = '',
  window,
}: Measure): string {
  if (estimator === undefined)
    return `${statistic} of ${procedure}${window ? ` in ${window.join('-')}` : ''}`;
  return quantity === undefined
    ? `${statistic} of ${estimator}`
    : `${statistic} of ${estimator}'s ${quantity}${year === undefined ? '' : ` in ${year}`}`;
}
