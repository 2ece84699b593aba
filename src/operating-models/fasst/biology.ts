import { range, sum } from 'd3-array';
import type { CurveSettings } from '../../biology/curve.js';
import { KG_PER_TONNE, massAtLength } from '../../biology/growth.js';
import type { StockBiology } from '../../data/known-biology.js';
import { dot } from '../../numerics/vectors.js';
import { atCentres } from '../../transport/length-grid.js';
import { knownSeason, quietestMonth, tabulate } from '../cohorts.js';
import type { StockDescription } from '../operating-model.js';
import { agedCycle, overAge, total } from './ages.js';
import type { FleetRates } from './fleet-rates.js';
import { byCell, product } from './length-curves.js';
import type { FasstParameters } from './parameters.js';

/** Stands in for the M of an age at which no fish dies, since estimators need one above zero. */
const LEAST_MORTALITY = 1e-6;

/** Biology by age, as the unfished stock shows it. */
export function describeStock({ settings, layout, written, anchor }: FasstParameters): StockDescription {
  const ages = range(settings.maxAge + 1);
  const classes = layout.classes.count > 1 ? layout.classes : { count: ages.length, months: 12 as const };
  const passage = agedCycle(
    layout,
    classes,
    written,
    new Float64Array(written.fleets.length),
    anchor().cycle,
  );
  const [atStart, atEnd] = [passage.startByAge[0], passage.startByAge[12]];
  const kilograms = written.mass.map((mass) => KG_PER_TONNE * mass);
  const ones = kilograms.map(() => 1);

  /** The mean of a value by cell over some months of an age, among all fish or those that some fleets catch. */
  const meanOf = (
    value: Float64Array,
    age: number,
    months = range(12),
    fleets?: readonly FleetRates[],
  ): number => {
    const weighted = (values: Float64Array): number =>
      sum(months, (month) =>
        overAge(passage, month, age, (mean) =>
          fleets
            ? sum(fleets, ({ selectivity, share, monthShares, zoneShares, catchability }) =>
                sum(
                  mean,
                  (numbers, zone) =>
                    (share + 1e-9) *
                    (monthShares[month] + 1e-9) *
                    zoneShares[zone] *
                    catchability[month * mean.length + zone] *
                    dot(numbers, product(selectivity, values)),
                ),
              )
            : total(mean, values),
        ),
      );
    const fish = weighted(ones);
    if (fish > 0) return weighted(value) / fish;
    return fleets ? meanOf(value, age, months) : 0;
  };
  const lengths = atCentres(layout.grid, (length) => length);
  const meanLengths = ages.map((age) => meanOf(lengths, age));
  const startMass = ages.map((age) => total(atStart[age], written.mass));
  const byMonth = (value: (month: number, age: number) => number): Float64Array =>
    tabulate(value, ages.length);
  const biology: StockBiology = {
    ages,
    plusGroup: true,
    monthly: true,
    steepness: sum(written.recruitment, ({ r0, steepness }) => r0 * steepness) / settings.recruitment.r0,
    recruitmentCurve: 'beverton-holt',
    naturalMortality: ages.map((age) =>
      Math.max(LEAST_MORTALITY, Math.log((age === 0 ? 1 : total(atStart[age])) / total(atEnd[age])) || 0),
    ),
    mass: ages.map((age) => startMass[age] && (KG_PER_TONNE * startMass[age]) / total(atStart[age])),
    maturity: ages.map((age) => startMass[age] && total(atStart[age], written.spawningMass) / startMass[age]),
    meanMass: ages.map((age) => meanOf(kilograms, age)),
    fleets: Object.entries(settings.fleets).map(([name, { eras }], fleet) => ({
      name,
      eraStarts: eras.map(({ from }) => from),
      catchMass: ages.map((age) => meanOf(kilograms, age, undefined, [written.fleets[fleet]])),
    })),
    length: {
      mean: meanLengths,
      sd: ages.map((age) =>
        Math.sqrt(
          meanOf(
            lengths.map((length) => (length - meanLengths[age]) ** 2),
            age,
          ),
        ),
      ),
      massAt: (length) => massAtLength(settings.mass, length),
    },
    season: knownSeason(
      byMonth((month, age) => total(passage.startByAge[month][age])),
      byMonth((month, age) => meanOf(kilograms, age, [month], written.fleets)),
      byMonth((month, age) => meanOf(written.naturalMortality, age, [month])),
    ),
    quietestMonth: quietestMonth(written.fleets),
  };
  return {
    biology,
    selectivityAtAge(curve: CurveSettings, timing: number | 'mean'): number[] {
      const selectivity = byCell(curve, layout.grid);
      if (timing === 'mean') return ages.map((age) => meanOf(selectivity, age));
      return passage.startByAge[Math.round(12 * timing)].map(
        (field) => total(field) && total(field, selectivity) / total(field),
      );
    },
  };
}
