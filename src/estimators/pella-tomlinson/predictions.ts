import type { IndexRecord } from '../../data/data-set.js';
import type { YearlyIndex } from '../yearly-indices.js';
import type { FitData } from './fit-data.js';
import type { Model } from './model.js';
import type { PellaTomlinsonSettings } from './settings.js';

/** What the model's last replay expects of each withheld value. Null outside the indices and years that it fits. */
export function predictionsOf(
  withheld: readonly IndexRecord[],
  fitted: readonly IndexRecord[],
  { seen, likelihoods }: Model,
  { firstYear, indices }: FitData,
  { indexYears: [from, to] = [-Infinity, Infinity] }: PellaTomlinsonSettings,
): (number | null)[] {
  return withheld.map(({ index, zone, year, month }) => {
    const position = indices.findIndex(
      ({ name }) => name === (zone === undefined ? index : `${index}:${zone}`),
    );
    const isCovered =
      year >= Math.max(from, firstYear) && year <= Math.min(to, firstYear + seen.value.length - 1);
    if (position < 0 || !isCovered) return null;
    const alike = fitted.filter(
      (other) => other.index === index && other.zone === zone && other.month === month,
    );
    const effect = monthEffect(alike, indices[position]);
    if (effect === undefined) return null;
    return Math.exp(likelihoods[position].logCatchability.value[0] + effect) * seen.value[year - firstYear];
  });
}

/** The mean log ratio of one month's values to their years' values: 0 for a yearly index. */
function monthEffect(records: readonly IndexRecord[], { years, values }: YearlyIndex): number | undefined {
  const ratios = records
    .filter(({ year }) => years.includes(year))
    .map(({ year, value }) => Math.log(value / values[years.indexOf(year)]));
  return ratios.length === 0 ? undefined : ratios.reduce((total, ratio) => total + ratio) / ratios.length;
}
