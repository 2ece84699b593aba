import { range, sum } from 'd3-array';
import { relativeProduction, shapeWithPeakAt } from '../biology/production.js';
import type { DataSet } from '../data/data-set.js';
import type { Assessment, Forecast } from '../estimators/assessment.js';

/**
 * Carries a fit's last biomass forward by B' = B + P(B) - C, on the Pella-Tomlinson curve that has the fit's K and
 * peaks at its BMSY and MSY. Catches before `from` are those of the data. It throws if the fit reports too little.
 */
export function productionForecast(
  { quantities, series }: Pick<Assessment, 'quantities' | 'series'>,
  data: DataSet,
  from: number,
): Forecast {
  const reported = (name: string): number => {
    const value = Object.hasOwn(quantities, name) ? quantities[name].estimate : 0;
    if (value > 0) return value;
    throw new Error(`a production forecast needs the quantity ${name}, above zero`);
  };
  return (catches) => {
    const [K, bmsy, msy] = ['K', 'bmsy', 'msy'].map(reported);
    if (bmsy >= K) throw new Error('a production forecast needs bmsy below K');
    const last = 'biomass' in series ? series.biomass.findLast(({ year }) => year <= from) : undefined;
    if (!last || last.year < from - 1 || last.estimate < 0)
      throw new Error(
        `a production forecast needs the series biomass, at least 0, in ${from - 1} or ${from}`,
      );
    const shape = shapeWithPeakAt(bmsy / K);
    const biomass = [...range(last.year, from).map((year) => catchIn(data, year)), ...catches].reduce(
      (start, caught) => Math.max(0, start + K * relativeProduction(start / K, msy / K, shape) - caught),
      last.estimate,
    );
    return {
      biomass,
      unfishedBiomass: K,
      msyBiomass: bmsy,
      fmsy: msy / bmsy,
      catchAt: (harvestRate) => harvestRate * biomass,
    };
  };
}

function catchIn(data: DataSet, year: number): number {
  const records = (data.catch ?? []).filter((record) => record.year === year);
  if (records.some((record) => record.catch === null))
    throw new Error(`a production forecast needs the catch of ${year}, or the biomass of ${year + 1}`);
  return sum(records, (record) => record.catch);
}
