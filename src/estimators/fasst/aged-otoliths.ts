import { max, min, range } from 'd3-array';
import type { OtolithRecord } from '../../data/data-set.js';
import type { Variable } from '../../numerics/tape.js';
import { add, divide, log } from '../../numerics/tape-arithmetic.js';
import { sum } from '../../numerics/tape-arrays.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { timeOfDeaths } from '../../transport/scheme.js';
import type { Context } from './context.js';
import { catchTotals } from './fishing.js';
import { cellsOfFish } from './layout.js';
import { scaled } from './operations.js';
import type { Population } from './population.js';
import type { Term } from './term.js';

/** Added to each chance, so that one impossible fish costs a finite amount. */
const FLOOR = 1e-9;
/** Keeps a chance defined at a length that no fish reaches. */
const TRACE = 1e-100;
/** Of the age-size form, over all its months. The tape holds 32 bytes for each. */
const MOST_VALUES = 2e7;

/** Minus the sum of ln(catch at that age and length/catch at that length), from the age-size form. */
export function agedOtoliths(
  context: Context,
  records: readonly OtolithRecord[],
  population: Population,
): Term {
  const { tape, settings, layout, effort, notices } = context;
  if (settings.otoliths?.likelihood === undefined)
    notices.add(
      'Otoliths are fitted as ages given length, which selection by size does not bias. A lower otoliths.maxAge is faster.',
    );
  const fish = records.flatMap((record) => {
    const [strata, cells] = [effort.strataOf(record), cellsOfFish(layout.grid, record)];
    if (cells.weights.length === 0)
      throw new InputError(`an otolith's length, ${record.length} cm, is outside the grid`);
    if (strata.length > 0)
      return [{ record, cells, hauls: strata.map(population.haulOf), time: strata[0].time }];
    notices.add(`Otoliths of ${quote(record.fleet)} that match no effort are left out.`);
    return [];
  });
  if (fish.length === 0) return { value: tape.constant(0), signals: [] };
  const oldest = max(fish, ({ record: { age, plusGroup } }) =>
    plusGroup ? Math.ceil(age) : Math.floor(age) + 1,
  );
  const plusClass = 12 * (settings.otoliths?.maxAge ?? oldest ?? 1);
  const means = meansByAge(
    context,
    population,
    plusClass,
    fish.map(({ time }) => time),
  );
  // Lie splitting fishes at the month's end, and Strang at both ends, on fish half a month younger.
  const lead = Math.min(0.5 - 1e-6, Math.max(1e-6, 1 - timeOfDeaths(context.layout.stepper.scheme)));
  const rowsOf = (meansOf: (each: (typeof fish)[number]) => readonly Variable[]): Variable =>
    catchTotals(
      tape,
      fish.map((each) => ({
        cells: each.cells,
        hauls: meansOf(each).flatMap((mean) => each.hauls.map(({ gear }) => ({ gear, mean }))),
      })),
    );
  const ofAge = rowsOf(({ record: { age, plusGroup }, time }) => {
    const ageClass = Math.min(plusClass, Math.floor(12 * age + lead));
    return means[time].slice(ageClass, plusGroup ? undefined : ageClass + 1);
  });
  const allAges: (Variable | undefined)[] = [];
  const ofLength = rowsOf(({ time }) => [
    (allAges[time] ??= means[time].reduce((all, one) => add(tape, all, one))),
  ]);
  const chances = divide(tape, ofAge, add(tape, ofLength, tape.constant(TRACE)));
  const logs = log(tape, add(tape, chances, tape.constant(FLOOR)));
  return {
    value: sum(
      tape,
      scaled(
        tape,
        logs,
        fish.map(({ record }) => -record.count),
      ),
    ),
    signals: [
      scaled(
        tape,
        logs,
        fish.map(({ record }) => Math.sqrt(record.count)),
      ),
    ],
  };
}

/**
 * Mean numbers by month and monthly age class, under the recruits and deaths of the size-only form. The fish start
 * in the plus group, long enough before the first sample for all of them to belong there by then.
 */
function meansByAge(
  { tape, layout }: Context,
  population: Population,
  plusClass: number,
  times: readonly number[],
): Variable[][] {
  const [first, last] = [(min(times) ?? 0) - plusClass, max(times) ?? 0];
  const size = layout.zones.length * layout.grid.cells;
  if ((last - first - plusClass / 2) * plusClass * size > MOST_VALUES) {
    throw settingError(
      ['otoliths', 'maxAge'],
      'the age-size form would need too much memory; lower this, widen the cells or use the Gaussian term',
    );
  }
  const empty = tape.constant(new Float64Array(size));
  const means: Variable[][] = [];
  let younger: Variable[] = [];
  let plusGroup = population.at(first).start;
  for (const time of range(first, last + 1)) {
    const { deaths, recruits } = population.at(time);
    if (younger.length === plusClass) plusGroup = add(tape, plusGroup, younger[plusClass - 1]);
    const stepped = [empty, ...younger.slice(0, plusClass - 1), plusGroup].map((numbers, ageClass) =>
      population.stepper.step(time, numbers, deaths, ageClass === 0 ? recruits : undefined),
    );
    younger = stepped.slice(0, -1).map(({ end }) => end);
    plusGroup = stepped[stepped.length - 1].end;
    if (time >= 0) means[time] = stepped.map(({ mean }) => mean);
  }
  return means;
}
