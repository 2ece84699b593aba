import type { Objective } from '../../numerics/objective.js';
import { divide, exp, log, multiply } from '../../numerics/tape-arithmetic.js';
import { slice, sum } from '../../numerics/tape-arrays.js';
import { Tape, type Variable } from '../../numerics/tape.js';
import { indexLikelihood, type IndexLikelihood } from '../index-likelihood.js';
import { recordAnchoredPath, type Anchor } from './anchored-path.js';
import { ratePerCmax, recordPeakDepletion } from './curve.js';
import { recordDynamics, type Dynamics, type DynamicsInputs, type Stock } from './dynamics.js';
import type { FitData } from './fit-data.js';
import type { Assumptions, Parameter } from './parameters.js';
import type { IndexTiming } from './settings.js';

/** The negative log-likelihood on a tape, with the parts from which results are derived. */
export interface Model extends DynamicsInputs, Dynamics {
  readonly tape: Tape;
  readonly objective: Objective;
  /** The largest catch: the unit of `capacity`. */
  readonly catchScale: number;
  /** In that unit. */
  readonly catches: readonly number[];
  readonly timing: IndexTiming;
  /** One per index. Abundance is B/K, so their catchability is q K. */
  readonly likelihoods: readonly IndexLikelihood[];
}

/** The first parameter is ln K or, given an anchor, the log of what is carried into its year. */
export function recordModel(
  { firstYear, catches, indices }: FitData,
  assumptions: Assumptions,
  parameters: readonly Parameter[],
  timing: IndexTiming,
  anchor?: Anchor,
): Model {
  const tape = new Tape(parameters.length);
  const catchScale = Math.max(...catches);
  const scaledCatches = catches.map((mass) => mass / catchScale);
  const { first, ...stock } = recordInputs(tape, assumptions, parameters);
  const inputs = {
    ...stock,
    ...(anchor ? recordAnchoredPath(tape, first, stock, scaledCatches, timing, anchor) : { capacity: first }),
  };
  const dynamics = recordDynamics(tape, inputs, scaledCatches, timing);
  const logSeen = log(tape, dynamics.seen);
  const likelihoods = indices.map(({ years, values, sds }) =>
    indexLikelihood(tape, logSeen, { values, sds, elements: years.map((year) => year - firstYear) }),
  );
  // Known sds add sum ln sd, which keeps the objective comparable with that of an estimated sigma.
  let logSds = 0;
  for (const { sds = [] } of indices) for (const sd of sds) logSds += Math.log(sd);
  const total = sum(
    tape,
    dynamics.penalty,
    tape.constant(logSds),
    ...likelihoods.map(({ objective }) => objective),
  );
  return {
    tape,
    objective: tape.objective(total),
    catchScale,
    catches: scaledCatches,
    timing,
    likelihoods,
    ...inputs,
    ...dynamics,
  };
}

function recordInputs(
  tape: Tape,
  assumptions: Assumptions,
  parameters: readonly Parameter[],
): Stock & { readonly first: Variable } {
  const values = exp(tape, tape.parameters);
  const input = (name: Parameter['name'], assumed: number | 'estimate'): Variable =>
    assumed === 'estimate'
      ? slice(
          values,
          parameters.findIndex((parameter) => parameter.name === name),
          1,
        )
      : tape.constant(assumed);
  const { cmax } = assumptions;
  const shape = input('shape', assumptions.shape);
  const recordRate = (): Variable => {
    if (cmax === 'estimate') return input('rate', cmax);
    if (assumptions.shape !== 'estimate') return tape.constant(cmax * ratePerCmax(assumptions.shape));
    return divide(tape, multiply(tape, tape.constant(cmax), shape), recordPeakDepletion(tape, shape));
  };
  return {
    first: slice(values, 0, 1),
    rate: recordRate(),
    shape,
    initialDepletion: input('initialDepletion', assumptions.initialDepletion),
  };
}
