// The population's equations, each with its adjoint. Arrays by year and age hold one year after another.
import type { Tape, Variable } from '../../numerics/tape.js';
import { FIXED } from './curve.js';
import type { Rates } from './parameters.js';
import type { Spans } from './spans.js';

export function recordRates(tape: Tape, { slots, bases }: Rates): Variable {
  const { value: point, adjoint: slopes } = tape.parameters;
  return tape.record([slots.length], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0; i < slots.length; i++)
        value[i] = slots[i] === FIXED ? bases[i] : bases[i] * Math.exp(point[slots[i]]);
    },
    backward() {
      for (let i = 0; i < slots.length; i++)
        if (slots[i] !== FIXED) slopes[slots[i]] += adjoint[i] * value[i];
    },
  }))[0];
}

/** F[y,a] = sum over fleets g of f[y,g] S[a,b(y,g)]. There is a span for each f. */
export function recordFishing(
  tape: Tape,
  { value: f, adjoint: fAdjoint }: Variable,
  { value: selectivity, adjoint: selectivityAdjoint }: Variable,
  { count, cells, selected, lengths }: Spans,
  cellCount: number,
): Variable {
  return tape.record([cellCount], ({ value, adjoint }) => ({
    forward() {
      value.fill(0);
      for (let i = 0; i < count; i++) {
        const effort = f[i];
        for (let cell = cells[i], at = selected[i], end = at + lengths[i]; at < end; cell++, at++)
          value[cell] += effort * selectivity[at];
      }
    },
    backward() {
      for (let i = 0; i < count; i++) {
        const effort = f[i];
        let slope = 0;
        for (let cell = cells[i], at = selected[i], end = at + lengths[i]; at < end; cell++, at++) {
          slope += adjoint[cell] * selectivity[at];
          selectivityAdjoint[at] += adjoint[cell] * effort;
        }
        fAdjoint[i] += slope;
      }
    },
  }))[0];
}

/** By year and age. */
export interface Population {
  /** At the start of the year. After a sweep its adjoint includes the effect on later years. */
  readonly numbers: Variable;
  /** Z = M + F. */
  readonly totalMortality: Variable;
  /** N (1 - exp(-Z))/Z, which F turns into the catch. */
  readonly meanNumbers: Variable;
}

/** N[y+1,a+1] = N[y,a] exp(-Z[y,a]), and a plus group also keeps its own survivors. */
export function recordPopulation(
  tape: Tape,
  cohorts: Variable,
  fishing: Variable,
  mortality: Variable,
  plusGroup: boolean,
): Population {
  const [ageCount, cellCount] = [mortality.value.length, fishing.value.length];
  const [last, yearCount] = [ageCount - 1, cellCount / ageCount];
  const survival = new Float64Array(cellCount);
  /** The adjoint of the numbers in the year after the one in hand, with a place for those who outgrow the ages. */
  const later = new Float64Array(ageCount + 1);
  const lengths = [cellCount, cellCount, cellCount];
  const [numbers, totalMortality, meanNumbers] = tape.record(lengths, (numbers, total, mean) => ({
    forward() {
      const { value: n } = numbers;
      for (let age = 1; age < ageCount; age++) n[age] = cohorts.value[last - age];
      for (let year = 0, cell = 0; year < yearCount; year++) {
        n[cell] = cohorts.value[last + year];
        for (let age = 0; age < ageCount; age++, cell++) {
          const z = mortality.value[age] + fishing.value[cell];
          survival[cell] = Math.exp(-z);
          const survivors = n[cell] * survival[cell];
          total.value[cell] = z;
          mean.value[cell] = (n[cell] - survivors) / z;
          if (year === yearCount - 1) continue;
          if (age < last) n[cell + ageCount + 1] = survivors;
          else if (plusGroup) n[cell + ageCount] += survivors;
        }
      }
    },
    backward() {
      later.fill(0);
      for (let year = yearCount - 1; year >= 0; year--) {
        later[ageCount] = plusGroup ? later[last] : 0;
        for (let age = 0, cell = year * ageCount; age < ageCount; age++, cell++) {
          const perDeath = mean.adjoint[cell] / total.value[cell];
          const perFish = (later[age + 1] - perDeath) * survival[cell];
          const perRate = total.adjoint[cell] - perFish * numbers.value[cell] - perDeath * mean.value[cell];
          fishing.adjoint[cell] += perRate;
          mortality.adjoint[age] += perRate;
          later[age] = numbers.adjoint[cell] += perDeath + perFish;
        }
        cohorts.adjoint[last + year] += later[0];
      }
      for (let age = 1; age < ageCount; age++) cohorts.adjoint[last - age] += later[age];
    },
  }));
  return { numbers, totalMortality, meanNumbers };
}

/** N exp(-tau Z), at a fraction tau of the year, in the given cells alone. */
export function recordPresent(
  tape: Tape,
  { numbers, totalMortality }: Population,
  fraction: number,
  cells: Int32Array,
): Variable {
  const survival = new Float64Array(cells.length);
  return tape.record([numbers.value.length], ({ value, adjoint }) => ({
    forward() {
      for (let i = 0; i < cells.length; i++) {
        survival[i] = Math.exp(-fraction * totalMortality.value[cells[i]]);
        value[cells[i]] = numbers.value[cells[i]] * survival[i];
      }
    },
    backward() {
      for (let i = 0; i < cells.length; i++) {
        const cell = cells[i];
        numbers.adjoint[cell] += adjoint[cell] * survival[i];
        totalMortality.adjoint[cell] -= adjoint[cell] * fraction * value[cell];
      }
    },
  }))[0];
}
