import { range, rollups, sum as total } from 'd3-array';
import type { TagRecord, TagRelease, TagReturn } from '../../data/data-set.js';
import { special } from '../../numerics/special-functions.js';
import type { Variable } from '../../numerics/tape.js';
import { add, log, multiply, subtract } from '../../numerics/tape-arithmetic.js';
import { sum } from '../../numerics/tape-arrays.js';
import { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import type { Context } from './context.js';
import { checkZone, type Stratum } from './effort.js';
import { catchTotals, gearOf, type Haul } from './fishing.js';
import { cellsOfFish, zoneOf } from './layout.js';
import type { MonthlyDeaths } from './month-step.js';
import { type Band, scaled } from './operations.js';
import type { Population } from './population.js';
import type { Rates } from './rates.js';
import type { Programme } from './tag-programmes.js';
import { seriesName, type Term } from './term.js';

/** Added to an expected count inside its logarithm. */
const FLOOR = 1e-9;

/** A group in one month at liberty. */
interface Liberty {
  readonly group: string;
  readonly time: number;
  readonly haulOf: (stratum: Stratum) => Haul;
}

/**
 * The sum of lambda - r ln lambda + ln r! over groups, months, zones, fleets and lengths. The lambdas of all cells,
 * those without returns included, sum to each group's expected returns in a month.
 */
export function tagTerm(
  context: Context,
  programmes: readonly Programme[],
  rates: Rates,
  population: Population,
): Term {
  const { tape, layout, effort } = context;
  const followed = programmes.flatMap((programme) => follow(context, programme, rates, population));
  const liberties = followed.flatMap(({ months }) => months);
  const everyCell = { first: 0, weights: new Float64Array(layout.grid.cells).fill(1) };
  const expected = catchTotals(
    tape,
    liberties.map(({ time, haulOf }) => ({ hauls: effort.byTime[time].map(haulOf), cells: everyCell })),
  );
  const returns = followed.flatMap(({ records, months }) => returnsOf(context, records, months));
  const logs = log(tape, add(tape, catchTotals(tape, returns), tape.constant(FLOOR)));
  const counts = returns.map(({ count }) => count);
  const factorials = tape.constant(total(counts, (count) => special().lgam(count + 1)));
  const observed = new Map(
    rollups(
      returns,
      (same) => total(same, ({ count }) => count),
      ({ liberty }) => liberty,
    ),
  );
  return {
    value: subtract(tape, sum(tape, expected, factorials), sum(tape, scaled(tape, logs, counts))),
    signals: [scaled(tape, logs, counts.map(Math.sqrt))],
    residuals: () =>
      liberties.map((liberty, row) => {
        const [count, predicted] = [observed.get(liberty) ?? 0, expected.value[row]];
        return {
          table: 'tags',
          name: liberty.group,
          year: effort.firstYear + Math.floor(liberty.time / 12),
          month: (liberty.time % 12) + 1,
          observed: count,
          predicted,
          residual: (count - predicted) / Math.sqrt(predicted + FLOOR),
        };
      }),
  };
}

/** Tagged fish grow, move and die as the rest do, without recruits. */
function follow(
  context: Context,
  { groups, initialSurvival, loss, reporting }: Programme,
  { fleets }: Rates,
  population: Population,
): { records: readonly TagRecord[]; months: Liberty[] }[] {
  const { tape, effort, notices } = context;
  const reported = fleets.map(({ intensity, selectivity }, fleet) => ({
    selectivity,
    intensity: multiply(tape, intensity, reporting[fleet]),
  }));
  const deaths: (MonthlyDeaths | undefined)[] = [];
  return groups.flatMap((records) => {
    const releases = records.filter((record) => record.event === 'release');
    const { group, year, month } = releases.at(0) ?? records[0];
    const first = 12 * (year - effort.firstYear) + month - 1;
    if (releases.length === 0 || first < 0 || first >= effort.byTime.length) {
      notices.add('Tag groups that were not released within the years of effort are left out.');
      return [];
    }
    const span = Math.min(...releases.map(({ monthsFollowed = Infinity }) => monthsFollowed));
    let numbers: Variable = scaled(tape, initialSurvival, released(context, releases));
    const months = range(first, Math.min(first + span, effort.byTime.length)).map((time): Liberty => {
      const dying = (deaths[time] ??= population.stepper.deaths(add(tape, population.at(time).total, loss)));
      const { end, mean } = population.stepper.step(time, numbers, dying);
      numbers = end;
      return { group, time, haulOf: (stratum) => ({ gear: gearOf(reported, stratum), mean }) };
    });
    return [{ records, months }];
  });
}

/** By zone and cell. A class's fish are spread evenly over it. */
function released({ layout }: Context, releases: readonly TagRelease[]): Float64Array {
  const { grid, zones, places } = layout;
  const numbers = new Float64Array(zones.length * grid.cells);
  for (const release of releases) {
    const { group, zone, length, count } = release;
    if (zone !== undefined) checkZone(zone, layout);
    else if (places.length > 1) throw new InputError(`the releases of ${quote(group)} need their zone`);
    const { first, weights } = cellsOfFish(grid, release);
    if (weights.length === 0)
      throw new InputError(`${quote(group)} has a release at ${length} cm, outside the grid`);
    const offset = (zone === undefined ? 0 : zoneOf(layout, zone)) * grid.cells + first;
    weights.forEach((weight, cell) => (numbers[offset + cell] += (count * weight) / total(weights)));
  }
  return numbers;
}

/** The cells that have returns. */
function returnsOf(
  { layout, effort, notices }: Context,
  records: readonly TagRecord[],
  months: readonly Liberty[],
): { liberty: Liberty; hauls: Haul[]; cells: Band; count: number }[] {
  const keyOf = (record: TagReturn): string => {
    const { first, weights } = cellsOfFish(layout.grid, record);
    return JSON.stringify([record.year, record.month, seriesName(record), first, [...weights]]);
  };
  const returns = records.filter((record) => record.event === 'return');
  return rollups(returns, (same) => same, keyOf).flatMap(([, same]) => {
    const [record] = same;
    const strata = effort.strataOf(record);
    const liberty = months.find(({ time }) => time === strata.at(0)?.time);
    if (!liberty) {
      notices.add(`Tags returned by ${quote(record.fleet)} where or when it had no effort are left out.`);
      return [];
    }
    const cells = cellsOfFish(layout.grid, record);
    if (cells.weights.length === 0)
      throw new InputError(`${quote(record.group)} has a return at ${record.length} cm, outside the grid`);
    return [{ liberty, hauls: strata.map(liberty.haulOf), cells, count: total(same, ({ count }) => count) }];
  });
}
