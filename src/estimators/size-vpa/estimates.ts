import { solveUpper, type CholeskyFactor } from '../../numerics/cholesky.js';
import { addScaled, dot, maxAbsolute, unitVector } from '../../numerics/vectors.js';
import type { Assessment, Estimate } from '../assessment.js';
import type { Cohort } from './cohorts.js';
import { fishingMortality, heaviestBand } from './fishing.js';
import type { FitData } from './fit-data.js';
import { forecastOf } from './forecast.js';
import { byCell, rowsOf } from './grid.js';
import type { Model } from './model.js';
import type { SizeVpaSettings } from './settings.js';
import { referenceOf, type FittedStock, type Reference } from './stock-status.js';

/** Values by name: a list by year for a series, and a list of one for a quantity. */
type Values = Record<string, readonly number[] | undefined>;

const DIFFERENCE = 1e-6;
const RESTS_ON_R0 = ['msy', 'ssbmsy', 'ssb0', 'r0', 'ssb_ssb0', 'ssb_ssbmsy'];

interface Report {
  readonly series: Values;
  readonly quantities: Values;
  readonly reference?: Reference;
}

/** What the fit reports, with standard errors if the Hessian's factor is given. Leaves the tape at `point`. */
export function estimatesAt(
  point: Float64Array,
  hessian: CholeskyFactor | undefined,
  {
    model,
    data,
    cohorts,
  }: { readonly model: Model; readonly data: FitData; readonly cohorts: readonly Cohort[] },
  settings: SizeVpaSettings,
  notices: string[],
): Pick<Assessment, 'series' | 'quantities' | 'forecast'> {
  model.tape.forward(point);
  const stock = fittedStock(model, data, settings);
  const report = reporter(stock, data, cohorts, settings, notices);
  const reportAt = (parameters: Float64Array): Report => {
    model.tape.forward(parameters);
    return report();
  };
  const shifts = hessian && shiftsOf(reportAt, point, hessian);
  const best = reportAt(point);
  const withErrors = (kind: 'series' | 'quantities'): [string, Estimate[]][] =>
    Object.entries(best[kind]).map(([name, values = []]) => [
      name,
      values.map((estimate, i) => {
        if (!shifts) return { estimate };
        let variance = RESTS_ON_R0.includes(name) ? (estimate * (best.reference?.logScatter ?? 0)) ** 2 : 0;
        for (const { shifted, step } of shifts)
          variance += (((shifted[kind][name]?.[i] ?? NaN) - estimate) / step) ** 2;
        return Number.isFinite(variance) ? { estimate, se: Math.sqrt(variance) } : { estimate };
      }),
    ]);
  const { reference, series } = best;
  return {
    quantities: Object.fromEntries(withErrors('quantities').map(([name, [value]]) => [name, value])),
    series: Object.fromEntries(
      withErrors('series').map(([name, values]) => [
        name,
        values.map((value, t) => ({ year: data.years[t], ...value })),
      ]),
    ),
    forecast:
      reference &&
      forecastOf(reference, stock.years[stock.years.length - 1], series.ssb ?? [], data.biology.ages[0]),
  };
}

function fittedStock(
  { recruits, projection }: Model,
  { biology, catchYears: years }: FitData,
  { fishingBy }: SizeVpaSettings,
): FittedStock {
  const { grid } = biology;
  const numbers = rowsOf(projection.numbers.value, grid.cells.length);
  const harvest = rowsOf(projection.harvest.value, grid.classCount);
  const fished = years.map((year, t) => ({
    survival: biology.survivalIn(year),
    numbers: numbers[t],
    harvest: harvest[t],
  }));
  const bands = fished.map((year) => heaviestBand(grid, fishingBy === 'length' ? 'sizeClass' : 'age', year));
  return { recruits: recruits.value.subarray(0, years.length), years: fished, bands };
}

/** Gives what is reported of the last replay. */
function reporter(
  stock: FittedStock,
  data: FitData,
  cohorts: readonly Cohort[],
  settings: SizeVpaSettings,
  notices: string[],
): () => Report {
  const { grid, ages, mass, spawningMass } = data.biology;
  const total = (weights: Float64Array): number[] => stock.years.map(({ numbers }) => dot(numbers, weights));
  const everyFish = byCell(grid, () => 1);
  const apparent = (settings.apparentAges ?? []).map((wanted) => ({
    name: `mean_length_age_${wanted}`,
    fish: byCell(grid, ({ age }) => Number(ages[age] === wanted)),
    lengths: byCell(grid, ({ age, length }) => (ages[age] === wanted ? length : 0)),
  }));
  const referenceAt = referenceOf(stock, data, cohorts, settings, notices);

  return () => {
    const f = stock.years.map((year, t) => fishingMortality(stock.bands[t], year));
    const ssb = spawningMass && total(spawningMass);
    const series: Values = {
      recruits: [...stock.recruits],
      numbers: total(everyFish),
      f,
      ...(mass && { total_biomass: total(mass) }),
      ...(ssb && { ssb }),
    };
    for (const { name, fish, lengths } of apparent) {
      const counts = total(fish);
      series[name] = total(lengths).map((summed, t) => summed / counts[t]);
    }
    const reference = ssb && referenceAt?.(ssb);
    if (!reference) return { series, quantities: {} };
    const { ssb0, msy, relation } = reference;
    series.ssb_ssb0 = ssb.map((value) => value / ssb0);
    series.ssb_ssbmsy = ssb.map((value) => value / msy.ssb);
    series.f_fmsy = f.map((value) => value / msy.f);
    return {
      series,
      quantities: { msy: [msy.yield], fmsy: [msy.f], ssbmsy: [msy.ssb], ssb0: [ssb0], r0: [relation.r0] },
      reference,
    };
  };
}

/** For the delta method: reports just off the optimum, along independent directions one standard error long. */
function shiftsOf(
  reportAt: (point: Float64Array) => Report,
  point: Float64Array,
  hessian: CholeskyFactor,
): { shifted: Report; step: number }[] {
  const moved = new Float64Array(point.length);
  return Array.from(point, (_, axis) => {
    const direction = unitVector(point.length, axis);
    solveUpper(hessian, direction);
    const step = DIFFERENCE / maxAbsolute(direction);
    addScaled(moved, point, step, direction);
    return { shifted: reportAt(moved), step };
  });
}
