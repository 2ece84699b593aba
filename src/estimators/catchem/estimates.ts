import { KG_PER_TONNE } from '../../biology/growth.js';
import { errorOf, ratioOf, type Uncertain } from '../../numerics/uncertain.js';
import type { Assessment, Estimate, YearlyEstimate } from '../assessment.js';
import type { FitOptions } from '../estimator.js';
import type { FittedModel } from './fit-model.js';
import { forecastOf } from './forecast.js';
import { Readings } from './readings.js';
import { referencePointsOf } from './reference-points.js';

/** As much as the biology allows, on the definitions of data/quantities.ts, with masses in t. */
export function estimatesOf(
  fitted: FittedModel,
  options: FitOptions,
  notices: string[],
): Pick<Assessment, 'quantities' | 'series' | 'forecast'> {
  const { catchYears: years, biology, indices } = fitted.model.problem;
  const hessian = options.standardErrors ? fitted.hessian : undefined;
  const readings = new Readings(fitted, hessian);
  const estimateOf = (reading: Uncertain, logScatter = 0): Estimate =>
    hessian
      ? { estimate: reading.value, se: Math.hypot(errorOf(reading), reading.value * logScatter) }
      : { estimate: reading.value };
  const seriesOf = (byYear: readonly Uncertain[], logScatter?: number): YearlyEstimate[] =>
    byYear.map((reading, year) => ({ year: years[year], ...estimateOf(reading, logScatter) }));
  const totals = (weights: readonly number[]): Uncertain[] =>
    years.map((_, year) => readings.total(year, weights));
  const tonnes = (mass: readonly number[]): Uncertain[] => totals(mass.map((each) => each / KG_PER_TONNE));

  const recruits = totals([1]);
  const f = years.map((_, year) => readings.apicalF(year));
  const series: Record<string, YearlyEstimate[]> = {
    recruits: seriesOf(recruits),
    numbers: seriesOf(totals(biology.ages.map(() => 1))),
    f: seriesOf(f),
  };
  const quantities: Record<string, Estimate> = {};
  if (biology.estimatesMortality) quantities.natural_mortality = estimateOf(readings.naturalMortality());
  indices.forEach(({ name }, index) => (quantities[`q:${name}`] = estimateOf(readings.catchability(index))));
  if (biology.mass) series.total_biomass = seriesOf(tonnes(biology.mass));
  if (!biology.spawningMass) return { quantities, series };

  const ssb = tonnes(biology.spawningMass);
  series.ssb = seriesOf(ssb);
  const reference = referencePointsOf(readings, ssb, recruits, notices);
  if (!reference) return { quantities, series };
  const { logScatter } = reference;
  const over = (byYear: readonly Uncertain[], level: Uncertain): Uncertain[] =>
    byYear.map((reading) => ratioOf(reading, level));
  series.ssb_ssbmsy = seriesOf(over(ssb, reference.ssbmsy), logScatter);
  series.ssb_ssb0 = seriesOf(over(ssb, reference.ssb0), logScatter);
  series.f_fmsy = seriesOf(over(f, reference.fmsy));
  quantities.fmsy = estimateOf(reference.fmsy);
  for (const name of ['msy', 'ssbmsy', 'ssb0', 'r0'] as const)
    quantities[name] = estimateOf(reference[name], logScatter);
  if (!options.state) return { quantities, series };
  return {
    quantities,
    series,
    forecast: forecastOf(
      fitted.model,
      reference,
      ssb.map(({ value }) => value),
    ),
  };
}
