import type { Fish, Stratum, TrueYear, View } from '../operating-model.js';
import type { Passage } from './dynamics.js';
import type { Schedules, Selection } from './schedules.js';

/** What the fleets caught and what a gear would see, in the year that `passage` holds. */
export function trueYear(
  year: number,
  schedules: Schedules,
  efforts: Float64Array,
  passage: Passage,
): TrueYear {
  const { grid, fleets } = schedules;
  const stepsOf = ({ month }: Stratum): [first: number, count: number] =>
    month === undefined ? [0, grid.steps] : [month - 1, 1];
  return {
    year,
    effort: (fleet, { month }) =>
      efforts[fleet] * (month === undefined ? 1 : fleets[fleet].effortShares[month - 1]),
    catchability: ({ gear }) => (typeof gear === 'number' ? fleets[gear].catchability : 1),
    caught(fleet, stratum) {
      const { mortalityPerEffort, selection, catchMass } = fleets[fleet];
      const numbersIn = (cell: number): number =>
        efforts[fleet] * mortalityPerEffort[cell] * passage.meanNumbers[cell];
      return fishIn({ grid, mass: catchMass }, stepsOf(stratum), selection, numbersIn);
    },
    seen({ gear, timing }: View, stratum) {
      const selection = typeof gear === 'number' ? fleets[gear].selection : schedules.select(gear);
      const [first, count] = stepsOf(stratum);
      if (timing === 'mean') {
        return fishIn(
          typeof gear === 'number' ? { grid, mass: fleets[gear].catchMass } : schedules,
          [first, count],
          selection,
          (cell) => (selection.byCell[cell] * passage.meanNumbers[cell]) / count,
        );
      }
      const wholeSteps = Math.min(count - 1, Math.floor(timing * count));
      const elapsed = timing * count - wholeSteps;
      return fishIn(
        schedules,
        [first + wholeSteps, 1],
        selection,
        (cell) =>
          selection.byCell[cell] * passage.numbers[cell] * Math.exp(-elapsed * passage.totalMortality[cell]),
      );
    },
  };
}

function fishIn(
  { grid, mass }: Pick<Schedules, 'grid' | 'mass'>,
  [firstStep, stepCount]: readonly [number, number],
  selection: Selection,
  numbersIn: (cell: number) => number,
): Fish {
  const ageCount = grid.ages.length;
  const [from, below] = [firstStep * ageCount, (firstStep + stepCount) * ageCount];
  return {
    total(unit) {
      let sum = 0;
      for (let cell = from; cell < below; cell++) sum += numbersIn(cell) * (unit === 'mass' ? mass[cell] : 1);
      return sum;
    },
    atAge() {
      const atAge = new Float64Array(ageCount);
      for (let cell = from; cell < below; cell++) atAge[cell % ageCount] += numbersIn(cell);
      return atAge;
    },
    atLength() {
      const atLength = new Float64Array(grid.lengthClasses?.length ?? 0);
      for (let cell = from; cell < below; cell++) {
        const [numbers, shares] = [numbersIn(cell), selection.lengthShares(cell)];
        for (let index = 0; index < atLength.length; index++) atLength[index] += numbers * shares[index];
      }
      return atLength;
    },
  };
}
