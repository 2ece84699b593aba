// The assumed biology, laid on the grid of ages and classes.
import { least, range, sum } from 'd3-array';
import { curveOf, type CurveSettings } from '../../biology/curve.js';
import { KG_PER_TONNE, massAtLength } from '../../biology/growth.js';
import { settingError, under, type SettingPath } from '../../settings/input-error.js';
import { byCell, gridOf, type Cell, type Grid } from './grid.js';
import type { MassSettings, MortalitySettings, SizeVpaSettings } from './settings.js';
import { classLengths, sizesAtAge } from './size-at-age.js';
import { perRecruitOf, survivalOf, type Survival } from './year-step.js';

export interface Biology {
  readonly ages: readonly number[];
  readonly plusGroup: boolean;
  /** The lower edges of classes 1 and up. */
  readonly edges: readonly number[];
  /** A length for each class, from class 0. */
  readonly lengths: Float64Array;
  readonly grid: Grid;
  readonly survivalIn: (year: number) => Survival;
  /** A fish's mass in t, by cell, at the start and in the middle of the year. */
  readonly mass?: Float64Array;
  readonly catchMass?: Float64Array;
  readonly spawningMass?: Float64Array;
}

export function biologyOf(settings: SizeVpaSettings, edges: readonly number[]): Biology {
  const { mortalityChanges = [], plusGroup = true, maturity } = settings;
  const [first, last] = required(settings, 'ages');
  const ages = range(first, last + 1);
  const grid = gridOf(sizesAtAge(required(settings, 'growth'), ages, edges), plusGroup);
  const lengths = classLengths(edges);

  const survivalUnder = (path: SettingPath, written: MortalitySettings): Survival =>
    survivalOf(
      grid,
      under(path, () => mortalityByCell(written, grid, ages, lengths)),
    );
  const usual = survivalUnder(['naturalMortality'], required(settings, 'naturalMortality'));
  const changed = mortalityChanges.map(({ from, naturalMortality }, i) => ({
    from,
    survival: survivalUnder(['mortalityChanges', i, 'naturalMortality'], naturalMortality),
  }));
  const [mass, catchMass] = [settings.mass, settings.catchMass].map(
    (written) => written && byCell(grid, massOf(written, ages)),
  );
  const mature = maturity && curveByCell(maturity, grid, ages);
  return {
    ages,
    plusGroup,
    edges,
    lengths,
    grid,
    survivalIn: (year) => changed.findLast(({ from }) => from <= year)?.survival ?? usual,
    mass,
    catchMass: catchMass ?? mass,
    spawningMass: mature && mass?.map((value, cell) => value * mature[cell]),
  };
}

function required<Key extends 'ages' | 'growth' | 'naturalMortality'>(
  settings: SizeVpaSettings,
  key: Key,
): NonNullable<SizeVpaSettings[Key]> {
  const value = settings[key];
  if (value === undefined)
    throw settingError([key], 'missing; a size VPA needs ages, naturalMortality and growth');
  return value;
}

/** Numbers per recruit by cell, without fishing. */
export function unfishedPerRecruit({ grid, survivalIn }: Biology, year: number): Float64Array {
  return perRecruitOf(grid, survivalIn(year))(new Float64Array(grid.classCount));
}

export function curveByCell(settings: CurveSettings, grid: Grid, ages: readonly number[]): Float64Array {
  const { by, at } = curveOf(settings, ages);
  return byCell(grid, ({ age, length }) => at(by === 'age' ? ages[age] : length));
}

/** The mean mass in t of a caught fish in each class, with ages mixed as in the unfished stock. */
export function massByClass(biology: Biology, written: MassSettings, year: number): Float64Array {
  const { grid, ages, lengths } = biology;
  const { cells, starts } = grid;
  const mass = massOf(written, ages);
  const numbers = unfishedPerRecruit(biology, year);
  return lengths.map((length, j) => {
    const within = range(starts[j], starts[j + 1]);
    const fish = sum(within, (cell) => numbers[cell]);
    if (fish > 0) return sum(within, (cell) => numbers[cell] * mass(cells[cell])) / fish;
    const nearest = least(cells, (cell) => Math.abs(cell.length - length)) ?? cells[0];
    return mass({ ...nearest, length });
  });
}

function massOf(settings: MassSettings, ages: readonly number[]): (cell: Cell) => number {
  if (Array.isArray(settings)) return ({ age }) => settings[age] / KG_PER_TONNE;
  if ('a' in settings) return ({ length }) => massAtLength(settings, Math.max(0, length)) / KG_PER_TONNE;
  // Mass over length cubed changes little, so that is what is interpolated.
  const { lengths, values } = settings;
  const condition = curveOf(
    { type: 'table', lengths, values: values.map((value, i) => value / lengths[i] ** 3) },
    ages,
  );
  return ({ length }) => (condition.at(length) * Math.max(0, length) ** 3) / KG_PER_TONNE;
}

function mortalityByCell(
  settings: MortalitySettings,
  grid: Grid,
  ages: readonly number[],
  lengths: Float64Array,
): Float64Array {
  const byAge = Array.isArray(settings) ? settings : ages.map(() => settings);
  const rates = byAge.map((bySize) => {
    if (typeof bySize === 'number') return lengths.map(() => bySize);
    if ('lengths' in bySize) return lengths.map(curveOf({ type: 'table', ...bySize }, ages).at);
    if (bySize.byClass.length === lengths.length) return bySize.byClass;
    throw settingError(
      [],
      `expected ${lengths.length} values, one for smaller fish and one for each class of the lengths table, got ${bySize.byClass.length}`,
    );
  });
  return byCell(grid, ({ age, sizeClass }) => rates[age][sizeClass]);
}
