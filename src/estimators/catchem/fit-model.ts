import type { DataSet } from '../../data/data-set.js';
import type { Bounds } from '../../numerics/bounds.js';
import type { Elimination } from '../../numerics/elimination.js';
import type { SearchResult } from '../../numerics/objective.js';
import { quote } from '../../settings/short-text.js';
import type { FitOptions } from '../estimator.js';
import { judgeFit, type Verdict } from '../fit-status.js';
import { controlled } from '../search-control.js';
import { Curvature } from './curvature.js';
import { doubtsAbout } from './doubts.js';
import { recordModel, type Model } from './model.js';
import { problemOf } from './problem.js';
import { dampingAt, searchByGradient, searchBySimplex } from './search.js';
import type { CatchemSettings } from './settings.js';
import { startOf } from './start.js';
import type { Variables } from './variables.js';

/** A log parameter with less curvature than this, and so an error above 100, lies in a flat direction. */
const FLAT_CURVATURE = 1e-4;

export interface FittedModel {
  /** Its tape is left at the optimum. */
  readonly model: Model;
  readonly result: SearchResult;
  readonly verdict: Verdict;
  readonly variables: Variables;
  /** The factored Hessian of a fit that converged. */
  readonly hessian?: Elimination;
}

export function fitModel(
  data: DataSet,
  settings: CatchemSettings,
  { search, withheld = [] }: Pick<FitOptions, 'search' | 'withheld'>,
  notices: string[],
): FittedModel {
  const model = recordModel(problemOf(data, settings, withheld, notices), notices);
  const { names } = model.parameters;
  const usual = startOf(model, search?.start);
  const from = controlled(names, usual, search);
  const curvature = new Curvature(model);
  const result =
    settings.search === 'simplex'
      ? searchBySimplex(model, from, notices)
      : searchByGradient(model, curvature, from);

  // The Hessian is always computed, so that asking for standard errors cannot change the status.
  curvature.factor(true, dampingAt(result, from.bounds, 0));
  const { elimination, leastPivot } = curvature.front;
  const verdict = judgeFit({
    result,
    bounds: withoutBoundsOn(names.indexOf(search?.fixed?.parameter ?? ''), from.bounds),
    describeBound: (parameter, side) => `The data push ${quote(names[parameter])} to its ${side} bound.`,
    hessian: leastPivot > FLAT_CURVATURE ? undefined : { factor: undefined },
  });
  const hessian = verdict.status === 'converged' ? elimination : undefined;
  const fitted = { model, result, verdict, variables: curvature.variables, hessian };
  notices.push(...doubtsAbout(fitted));
  return fitted;
}

function withoutBoundsOn(parameter: number, bounds: Bounds): Bounds {
  if (parameter < 0) return bounds;
  return {
    lower: Array.from(bounds.lower).with(parameter, -Infinity),
    upper: Array.from(bounds.upper).with(parameter, Infinity),
  };
}
