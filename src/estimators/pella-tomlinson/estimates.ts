import type { CholeskyFactor } from '../../numerics/cholesky.js';
import { standardErrors } from '../../numerics/delta-method.js';
import { add, divide, exp, multiply } from '../../numerics/tape-arithmetic.js';
import { slice } from '../../numerics/tape-arrays.js';
import type { Variable } from '../../numerics/tape.js';
import type { Assessment, Estimate, Residual, YearlyEstimate } from '../assessment.js';
import { SIGMA_FLOOR, type IndexLikelihood } from '../index-likelihood.js';
import type { YearlyIndex } from '../yearly-indices.js';
import { recordPeakDepletion } from './curve.js';
import { capacityError } from './edge.js';
import type { FitData } from './fit-data.js';
import type { Model } from './model.js';
import type { Assumptions } from './parameters.js';

/** Differences between replays lose a relative error smaller than this to rounding. */
const TINY_ERROR = 1e-5;

/** What is reported, on the model's tape. */
export interface Outputs {
  readonly quantities: Readonly<Record<string, Variable>>;
  readonly series: Readonly<Record<string, Variable>>;
  /** q, for each index. */
  readonly catchabilities: readonly Variable[];
}

export function recordOutputs(model: Model, data: FitData, assumptions: Assumptions): Outputs {
  const { tape, shape, depletion, timing } = model;
  const capacity = multiply(tape, model.capacity, tape.constant(model.catchScale));
  const peak = recordPeakDepletion(tape, shape);
  const cmax =
    assumptions.cmax === 'estimate'
      ? divide(tape, multiply(tape, model.rate, peak), shape)
      : tape.constant(assumptions.cmax);
  // Under mid-catch the curve peaks at what the catch leaves, and the year starts one MSY above that.
  const depletionAtMsy = timing === 'mid-catch' ? add(tape, peak, cmax) : peak;
  const umsy = divide(tape, cmax, depletionAtMsy);
  const biomass = multiply(tape, depletion, capacity);
  const harvestRate = divide(tape, tape.constant(data.catches), biomass);
  return {
    quantities: {
      K: capacity,
      msy: multiply(tape, cmax, capacity),
      bmsy: multiply(tape, depletionAtMsy, capacity),
      umsy,
      cmax,
      shape,
      initial_depletion: model.initialDepletion,
    },
    series: {
      biomass,
      b_k: depletion,
      b_bmsy: divide(tape, depletion, depletionAtMsy),
      harvest_rate: harvestRate,
      u_umsy: divide(tape, harvestRate, umsy),
    },
    catchabilities: model.likelihoods.map(({ logCatchability }) =>
      divide(tape, exp(tape, logCatchability), capacity),
    ),
  };
}

/** The estimates at `point`, with standard errors if given the Hessian there. */
export function estimatesAt(
  point: Float64Array,
  hessian: CholeskyFactor | undefined,
  model: Model,
  outputs: Outputs,
  { firstYear, indices }: FitData,
): Pick<Assessment, 'quantities' | 'series'> {
  const { tape, likelihoods } = model;
  const variables = [
    ...Object.values(outputs.quantities),
    ...Object.values(outputs.series),
    ...outputs.catchabilities,
    ...likelihoods.map(({ sigma }) => sigma),
  ];
  const errors = hessian && errorsAt(point, hessian, model, variables);
  tape.forward(point);
  const errorsOf = (variable: Variable): number[] | undefined => errors?.[variables.indexOf(variable)];
  const scalar = (variable: Variable): Estimate => estimateOf(variable.value[0], errorsOf(variable)?.[0]);

  const quantities: Record<string, Estimate> = {};
  for (const [name, variable] of Object.entries(outputs.quantities)) quantities[name] = scalar(variable);
  indices.forEach((index, i) => {
    const likelihood = likelihoods[i];
    const logError = likelihood.sigma.value[0] / Math.sqrt(likelihood.totalWeight);
    quantities[`q:${index.name}`] = withOwnError(scalar(outputs.catchabilities[i]), logError);
    quantities[`sigma:${index.name}`] = sigmaOf(index, scalar(likelihood.sigma));
  });

  const series: Record<string, YearlyEstimate[]> = {};
  for (const [name, variable] of Object.entries(outputs.series)) {
    const yearlyErrors = errorsOf(variable);
    const rows: YearlyEstimate[] = (series[name] = []);
    for (let i = 0; i < variable.value.length; i++) {
      const [year, estimate] = [firstYear + i, variable.value[i]];
      rows.push(yearlyErrors ? { year, estimate, se: yearlyErrors[i] } : { year, estimate });
    }
  }
  return { quantities, series };
}

function errorsAt(
  point: Float64Array,
  hessian: CholeskyFactor,
  model: Model,
  variables: readonly Variable[],
): number[][] {
  const { tape, path } = model;
  if (!path || capacityError(model, point, hessian) > TINY_ERROR)
    return standardErrors(tape, variables, point, hessian);
  // An element on its own gets an exact reverse sweep.
  return variables.map((variable) =>
    Array.from(variable.value, (_, i) => standardErrors(tape, [slice(variable, i, 1)], point, hessian)[0][0]),
  );
}

function estimateOf(estimate: number, se: number | undefined): Estimate {
  return se === undefined ? { estimate } : { estimate, se };
}

/** A profiled value would be uncertain even if the model's parameters were known. The two variances add. */
function withOwnError({ estimate, se }: Estimate, logError: number): Estimate {
  return estimateOf(estimate, se === undefined ? undefined : Math.hypot(se, estimate * logError));
}

/** Known sds are reported as their root mean square. An estimate held at its floor has no error to give. */
function sigmaOf({ values, sds }: YearlyIndex, fitted: Estimate): Estimate {
  if (sds === undefined) {
    return fitted.estimate === SIGMA_FLOOR
      ? { estimate: SIGMA_FLOOR }
      : withOwnError(fitted, 1 / Math.sqrt(2 * values.length));
  }
  const meanSquare = sds.reduce((total, sd) => total + (sd / sds[0]) ** 2, 0) / sds.length;
  return estimateOf(sds[0] * Math.sqrt(meanSquare), fitted.se);
}

/** The residuals at the last replay. */
export function residualsOf(
  { name, years, values, sds }: YearlyIndex,
  { residuals, sigma }: IndexLikelihood,
): Residual[] {
  return years.map((year, i) => ({
    table: 'index',
    name,
    year,
    observed: values[i],
    predicted: values[i] * Math.exp(-residuals[i]),
    residual: residuals[i] / (sds ? sds[i] : sigma.value[0]),
  }));
}

/** The parts of the objective at the last replay. */
export function componentsOf({ likelihoods, penalty }: Model, { indices }: FitData): Record<string, number> {
  const parts = indices.map(({ name, sds = [] }, i): [string, number] => [
    `index:${name}`,
    sds.reduce((total, sd) => total + Math.log(sd), likelihoods[i].objective.value[0]),
  ]);
  return { ...Object.fromEntries(parts), 'catch penalty': penalty.value[0] };
}
