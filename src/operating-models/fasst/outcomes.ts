import { dot } from '../../numerics/vectors.js';
import { fillEmptyLengths } from '../../transport/empty-lengths.js';
import { type Field, fieldOf } from '../../transport/stepper.js';
import type { FleetRates } from './fleet-rates.js';
import { product } from './length-curves.js';
import { withoutRipples } from './negative-cells.js';
import type { Rates } from './rates.js';

/** A zone keeps this much weight at lengths that it lacks, so that F is defined where there are no fish. */
const BACKGROUND_WEIGHT = 1e-12;

/** One fleet's yearly catch per unit effort, in numbers or, given the masses, in t. `mean` is by month. */
export function catchRate(
  { selectivity, catchability, monthShares, zoneShares }: FleetRates,
  mean: readonly Field[],
  mass?: Float64Array,
): number {
  const weights = product(selectivity, mass);
  let rate = 0;
  for (let month = 0; month < 12; month++) {
    for (let zone = 0; zone < zoneShares.length; zone++) {
      const perEffort =
        monthShares[month] * zoneShares[zone] * catchability[month * zoneShares.length + zone];
      if (perEffort > 0) rate += perEffort * dot(mean[month][zone], weights);
    }
  }
  return rate;
}

/** The year's catch by all fleets, in t. */
export function totalYield({ fleets, mass }: Rates, efforts: Float64Array, mean: readonly Field[]): number {
  return fleets.reduce((sum, fleet, index) => sum + efforts[index] * catchRate(fleet, mean, mass), 0);
}

/** By cell: yearly F, summed over fleets and months, with each month's zones weighted by their abundance. */
export function fishingByLength(
  { fleets, settings }: Rates,
  efforts: Float64Array,
  mean: readonly Field[],
): Float64Array {
  const cells = mean[0][0].length;
  const [yearly, weighted, weights] = [0, 1, 2].map(() => new Float64Array(cells));
  const filled = mean[0].length === 1 || settings.asOf ? undefined : fieldOf(mean[0].length, cells);
  mean.forEach((field, month) => {
    weighted.fill(0);
    weights.fill(0);
    const present = withoutRipples(field);
    if (filled) fillEmptyLengths(present, filled);
    (filled ?? present).forEach((numbers, zone) => {
      let inZone = 0;
      for (let cell = 0; cell < cells; cell++) inZone += numbers[cell];
      const background = BACKGROUND_WEIGHT * inZone + 1e-200;
      for (let cell = 0; cell < cells; cell++) weights[cell] += numbers[cell] + background;
      fleets.forEach(({ selectivity, catchability, monthShares, zoneShares }, fleet) => {
        const intensity =
          efforts[fleet] * monthShares[month] * zoneShares[zone] * catchability[month * field.length + zone];
        if (intensity === 0) return;
        for (let cell = 0; cell < cells; cell++)
          weighted[cell] += (numbers[cell] + background) * intensity * selectivity[cell];
      });
    });
    for (let cell = 0; cell < cells; cell++) yearly[cell] += weighted[cell] / weights[cell];
  });
  return yearly;
}

/** The largest yearly F over lengths. */
export function apicalMortality(rates: Rates, efforts: Float64Array, mean: readonly Field[]): number {
  return Math.max(...fishingByLength(rates, efforts, mean));
}
