import { max } from 'd3-array';
import { QUANTITIES } from '../data/quantities.js';
import type { Replicate } from '../harness/replicate.js';
import { scoresOf } from '../harness/scoring.js';
import { fallbackProcedures } from '../management/fallback.js';
import type { Procedure } from '../management/plan.js';
import type { ClosedLoop } from '../management/projection.js';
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
import type { Failures } from './failures.js';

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

/** The procedure with those that it may fall back on, and theirs in turn, without which they would be refused. */
function withFallbacks(procedure: string, management: unknown): string[] {
  const all = Object.entries(asTree(valueAt(management, ['procedures']))).map(([name, own]) => ({
    name,
    fallback: (valueAt(own, ['fallback']) ?? valueAt(management, ['fallback'])) as Procedure['fallback'],
  }));
  const kept = new Set(all.filter(({ name }) => name === procedure));
  for (const each of kept) for (const other of fallbackProcedures(each, all)) kept.add(other);
  return [...kept].map(({ name }) => name);
}

/** A cell's settings without the estimators and procedures that the measure does not need. No other result moves. */
export function narrowedTo({ estimator, procedure }: Measure, settings: Tree): Tree {
  const management = asTree(settings.management);
  const procedures = (procedure === undefined ? [] : withFallbacks(procedure, management)).map(
    (name) => [name, valueAt(management, ['procedures', name])] as const,
  );
  const needed = [estimator, ...procedures.map(([, own]) => valueAt(own, ['estimator']))];
  const estimators = Object.fromEntries(
    Object.entries(asTree(settings.estimators)).filter(([name]) => needed.includes(name)),
  );
  if (!settings.management) return { ...settings, estimators };
  if (procedures.length > 0)
    return {
      ...settings,
      estimators,
      management: { ...management, procedures: Object.fromEntries(procedures) },
    };
  // The loop stays in place, unused, since `changes` and schedules may reach into its years.
  const idle = { rule: 'constant-effort', interval: 9999, fallback: {} };
  return { ...settings, estimators, management: { ...management, procedures: { idle } } };
}

/** For an estimator the values are truth, estimate and se, with NaN for any that is absent. */
export interface Sample extends ReplicateSample {
  readonly failures: Failures;
  /** For a procedure. */
  readonly fallbackRate?: ReplicateSample;
  readonly notices?: readonly string[];
}

export interface Measured extends Performance {
  /** For a procedure: its `fallback_rate` in the same window. */
  readonly fallbackRate?: number | null;
}

const FALLBACK_RATE = 'fallback_rate';

function reasonOf({ status, message }: { readonly status: string; readonly message?: string }): string {
  return message ?? status;
}

function procedureSample({ statistic, procedure = '', window: given }: Measure, loop: ClosedLoop): Sample {
  const window = given ?? loop.scoring.defaultWindow;
  const sample = replicateSample(loop, { statistic, procedure, window });
  const { failure, decisions = [] } = loop.projections.find((own) => own.procedure === procedure) ?? {};
  const fallbacks = decisions.filter(({ fallback }) => fallback);
  return {
    ...sample,
    fallbackRate: replicateSample(loop, { statistic: FALLBACK_RATE, procedure, window }),
    failures: {
      attempts: 1,
      failed: Number(sample.failed),
      decisions: decisions.length,
      fallbacks: fallbacks.length,
      firstFailure: failure,
      firstFallback: fallbacks.slice(0, 1).map(reasonOf).at(0),
    },
  };
}

export function sampleOf(measure: Measure, { closedLoop, fits, history }: Replicate): Sample {
  const { estimator, quantity, year } = measure;
  if (estimator === undefined) {
    if (!closedLoop) throw new Error('a procedure needs a closed loop');
    return procedureSample(measure, closedLoop);
  }
  const assessment = fits.find((fit) => fit.estimator === estimator)?.assessment;
  const failures = { attempts: 1, failed: 0, decisions: 0, fallbacks: 0 };
  if (!history || assessment?.status !== 'converged') {
    const firstFailure = assessment && reasonOf(assessment);
    return { failed: true, values: [], failures: { ...failures, failed: 1, firstFailure } };
  }
  const scores = scoresOf(assessment, history.truth).filter(
    (score) => score.quantity === quantity && score.truth !== undefined,
  );
  const wanted = year ?? max(scores, (score) => score.year) ?? null;
  const score = scores.find((candidate) => candidate.year === wanted);
  return { failed: false, values: [score?.truth ?? NaN, score?.estimate ?? NaN, score?.se ?? NaN], failures };
}

/** The number as `run` would report it. Only a procedure's cells can be pooled. */
export function summarise(
  { statistic, estimator }: Measure,
  cells: readonly (readonly Sample[])[],
  weights?: readonly number[],
): Measured {
  if (estimator === undefined) {
    const rates = cells.map((samples) => samples.flatMap(({ fallbackRate }) => fallbackRate ?? []));
    const fallbackRate = performanceOfSamples(FALLBACK_RATE, rates, weights).estimate;
    return { ...performanceOfSamples(statistic, cells, weights), fallbackRate };
  }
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

/** With a procedure's years, which are each design's default unless the measure gives them. */
export function describeMeasure(
  { statistic, estimator, quantity, year, procedure = '', window }: Measure,
  designs: readonly Design[],
): string {
  if (estimator === undefined) {
    const years = designs.map(({ management }) => (window ?? management?.scoring.defaultWindow)?.join('-'));
    return `${statistic} of ${procedure} in ${[...new Set(years)].join(' or ')}`;
  }
  return quantity === undefined
    ? `${statistic} of ${estimator}`
    : `${statistic} of ${estimator}'s ${quantity}${year === undefined ? '' : ` in ${year}`}`;
}
