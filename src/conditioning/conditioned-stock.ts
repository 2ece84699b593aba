import { normalSequence, type RandomStreams } from '../numerics/random-streams.js';
import { dot } from '../numerics/vectors.js';
import { unfishedSpawnersPerRecruit } from '../operating-models/age-structured/equilibrium.js';
import { gridOf } from '../operating-models/age-structured/grid.js';
import { ageStructuredStock } from '../operating-models/age-structured/index.js';
import { schedulesOf } from '../operating-models/age-structured/schedules.js';
import type { Stock } from '../operating-models/operating-model.js';
import type { AcceptedFit } from './accepted-fit.js';
import { historicalRecruitment } from './recruitment.js';
import type { ConditionedSettings } from './settings.js';
import { stockSettings } from './stock-settings.js';

/** What estimators may assume of it, such as an estimated M, is that of the fit's estimates, not of the draw. */
export function conditionedStock(
  settings: ConditionedSettings,
  fit: AcceptedFit,
  futureYears: number,
): Stock {
  const best = stockOf(settings, fit, { point: fit.estimates, r0Error: 0 }, futureYears);
  if (!settings.draw) return best;
  return {
    ...best,
    estimated: best,
    start: (streams) => stockOf(settings, fit, drawFrom(fit, streams), futureYears).start(streams),
  };
}

interface Draw {
  /** The fit's parameters. */
  readonly point: Float64Array;
  /** In SDs of the error in ln R0 that they leave. */
  readonly r0Error: number;
}

/** estimates + C z, where C C' is the covariance and z is standard normal. */
function drawFrom({ estimates, covarianceFactor }: AcceptedFit, streams: RandomStreams): Draw {
  const normal = normalSequence(streams('conditioning'));
  const innovations = covarianceFactor[0].map((_, position) => normal(position));
  return {
    point: estimates.map((estimate, slot) => estimate + dot(covarianceFactor[slot], innovations)),
    r0Error: normalSequence(streams('conditioning', 'r0'))(0),
  };
}

function stockOf(
  settings: ConditionedSettings,
  fit: AcceptedFit,
  { point, r0Error }: Draw,
  futureYears: number,
): Stock {
  const { problem, recruitments, notices } = fit;
  const state = fit.stateAt(point);
  const written = stockSettings(settings, problem, state);
  const schedules = schedulesOf(written, gridOf(written), problem.years[0]);
  const shape = { ...written.recruitment, phi0: unfishedSpawnersPerRecruit(schedules) };
  const past = historicalRecruitment(fit, point, shape, schedules.spawningMass);
  const { sd = past.sd, autocorrelation = past.autocorrelation } = settings.recruitment;
  const r0 = past.r0 * Math.exp(past.logScatter * r0Error);
  const recruits = recruitments.map(({ isKnown }, year) => (isKnown ? state.numbers[year][0] : undefined));
  return ageStructuredStock(
    { ...written, recruitment: { ...written.recruitment, r0, sd, autocorrelation } },
    futureYears,
    { initialNumbers: state.numbers[0].with(0, recruits[0] ?? 0), recruits, notices },
  );
}
