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
  const [atStart, atEnd] = [passage.livingByAge[0], passage.livingByAge[12]];
  const kilograms = written.mass.map((mass) => KG_PER_TONNE * mass);

  const overMonths = (
    among: 'living' | 'exposed',
    age: number,
    months: readonly number[],
    values?: Float64Array,
  ): number => sum(months, (month) => overAge(passage, among, month, age, (mean) => total(mean, values)));
  /** The mean of a value by cell over some months of an age. Fish outside `among` count as zero. */
  const meanOf = (
    value: Float64Array,
    age: number,
    months = range(12),
    among: 'living' | 'exposed' = 'living',
  ): number => {
    const fish = overMonths('living', age, months);
    return fish && overMonths(among, age, months, value) / fish;
  };
  /** The mean mass in some fleets' catch. Idle fleets and months keep a trace of effort, so that they have one. */
  const catchMass = (fleets: readonly FleetRates[], age: number, months = range(12)): number => {
    const caught = (values?: Float64Array): number =>
      sum(fleets, ({ selectivity, share, monthShares, zoneShares, catchability }) => {
        const selected = product(selectivity, values);
        return sum(months, (month) =>
          overAge(passage, 'exposed', month, age, (mean) =>
            sum(
              mean,
              (numbers, zone) =>
                (share + 1e-9) *
                (monthShares[month] + 1e-9) *
                zoneShares[zone] *
                catchability[month * mean.length + zone] *
                dot(numbers, selected),
            ),
          ),
        );
      });
    const fish = caught();
    return fish > 0 ? caught(kilograms) / fish : meanOf(kilograms, age, months);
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
    fishingBy: 'length',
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
      catchMass: ages.map((age) => catchMass([written.fleets[fleet]], age)),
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
      byMonth((month, age) => total(passage.livingByAge[month][age])),
      byMonth((month, age) => catchMass(written.fleets, age, [month])),
      byMonth((month, age) => meanOf(written.naturalMortality, age, [month], 'exposed')),
    ),
    quietestMonth: quietestMonth(written.fleets),
  };
  return {
    biology,
    selectivityAtAge(curve: CurveSettings, timing: number | 'mean'): number[] {
      const selectivity = byCell(curve, layout.grid);
      if (timing === 'mean') return ages.map((age) => meanOf(selectivity, age, range(12), 'exposed'));
      // As the survey does, between the starts of two months.
      const month = Math.min(11, Math.floor(12 * timing));
      const elapsed = 12 * timing - month;
      return ages.map((age) => {
        const then = (records: typeof passage.startByAge, weights?: Float64Array): number =>
          (1 - elapsed) * total(records[month][age], weights) +
          elapsed * total(records[month + 1][age], weights);
        const fish = then(passage.livingByAge);
        return fish && then(passage.startByAge, selectivity) / fish;
      });
    },
  };
}
