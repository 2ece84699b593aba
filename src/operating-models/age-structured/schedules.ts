import { checkOnePerAge, curveOf, type CurveSettings } from '../../biology/curve.js';
import { KG_PER_TONNE, massAtLength } from '../../biology/growth.js';
import { normalClassShares } from '../../numerics/normal.js';
import { settingError, under } from '../../settings/input-error.js';
import { selectivityIn, sharesOf } from '../shared-settings.js';
import { type Grid, lengthSd, meanLength } from './grid.js';
import type { AgeStructuredSettings } from './settings.js';

/** A selectivity or maturity curve laid on the grid. */
export interface Selection {
  readonly byCell: Float64Array;
  /** The shares of a cell's selected fish in each length class. */
  lengthShares(cell: number): Float64Array;
}

export interface FleetSchedule {
  readonly selection: Selection;
  readonly catchability: number;
  /** Each step's share of the year's effort. */
  readonly effortShares: readonly number[];
  /** By cell: the fishing mortality that one unit of yearly effort causes within the step. */
  readonly mortalityPerEffort: Float64Array;
  /** By cell, in t. */
  readonly catchMass: Float64Array;
  readonly share: number;
}

/** One year's biology and gear. */
export interface Schedules {
  readonly grid: Grid;
  /** By age, within one step. */
  readonly naturalMortality: Float64Array;
  /** By cell, in t. */
  readonly mass: Float64Array;
  /** By age: the SSB that one fish makes up, in t. */
  readonly spawningMass: Float64Array;
  readonly fleets: readonly FleetSchedule[];
  readonly select: (curve: CurveSettings) => Selection;
}

export function schedulesOf(settings: AgeStructuredSettings, grid: Grid, year: number): Schedules {
  const select = selector(settings, grid);
  const massAtAge = under(['mass'], () => massCurve(settings, grid));
  const mass = grid.cellAges.map((age) => massAtAge(age) / KG_PER_TONNE);
  const maturity = under(['maturity'], () => maturityOf(settings.maturity, grid, select));
  const yearly = under(['naturalMortality'], () => naturalMortalityOf(settings, grid, massAtAge));
  return {
    grid,
    naturalMortality: yearly.map((rate) => rate / grid.steps),
    mass,
    spawningMass: maturity.map((share, age) => settings.femaleShare * share * mass[age]),
    fleets: Object.entries(settings.fleets).map(([name, fleet]) =>
      under(['fleets', name], () => fleetSchedule(fleet, grid, year, select, mass)),
    ),
    select,
  };
}

function massCurve({ mass, growth }: AgeStructuredSettings, { ages }: Grid): (age: number) => number {
  if (Array.isArray(mass)) return curveOf(mass, ages).at;
  if (!growth) throw settingError([], 'a mass from length needs growth');
  return (age) => massAtLength(mass, meanLength(growth, ages[0], age));
}

function maturityOf(curve: CurveSettings, { ages }: Grid, select: Schedules['select']): Float64Array {
  const maturity = select(curve).byCell.slice(0, ages.length);
  if (maturity.some((share) => share > 1 + 1e-12)) throw settingError([], 'expected shares of at most 1');
  if (ages[0] === 0) {
    // Age 0 is born of this year's SSB, so it cannot be a part of it.
    if (Array.isArray(curve) && curve[0] > 0) throw settingError([0], 'fish of age 0 cannot be mature');
    maturity[0] = 0;
  }
  if (!maturity.some((share) => share > 0)) throw settingError([], 'no age is mature');
  return maturity;
}

function naturalMortalityOf(
  { naturalMortality }: AgeStructuredSettings,
  { ages }: Grid,
  massAtAge: (age: number) => number,
): Float64Array {
  if (typeof naturalMortality === 'number') return new Float64Array(ages.length).fill(naturalMortality);
  if (Array.isArray(naturalMortality)) {
    checkOnePerAge(naturalMortality, ages);
    return Float64Array.from(naturalMortality);
  }
  const { rate, referenceAge, exponent } = naturalMortality;
  if (!ages.includes(referenceAge)) throw settingError(['referenceAge'], 'expected one of the ages');
  // Mass at mid-year, since a curve can give none at age 0.
  const rates = Float64Array.from(
    ages,
    (age) => rate * (massAtAge(age + 0.5) / massAtAge(referenceAge + 0.5)) ** exponent,
  );
  if (!rates.every((value) => value > 0 && Number.isFinite(value)))
    throw settingError([], 'needs a mass above zero at every age');
  return rates;
}

function fleetSchedule(
  fleet: AgeStructuredSettings['fleets'][string],
  { ages, steps, cellAges }: Grid,
  year: number,
  select: Schedules['select'],
  mass: Float64Array,
): FleetSchedule {
  const { catchability, share, season } = fleet;
  if (season && steps === 1) throw settingError(['season'], 'needs timeStep: month');
  const { curve, path } = selectivityIn(fleet, year);
  const selection = under(path, () => selectSome(select, curve));
  const effortShares = sharesOf(season ?? new Array<number>(steps).fill(1));
  const mortalityPerEffort = selection.byCell.map(
    (selected, cell) => catchability * selected * effortShares[Math.floor(cell / ages.length)],
  );
  const { catchMass: kilograms } = fleet;
  const own = kilograms && under(['catchMass'], () => curveOf(kilograms, ages));
  const catchMass = own ? cellAges.map((age) => own.at(age) / KG_PER_TONNE) : mass;
  return { selection, catchability, effortShares, mortalityPerEffort, catchMass, share };
}

/** Refuses a gear that sees next to nothing, which is the sign of lengths given as ages or the reverse. */
export function selectSome(select: Schedules['select'], curve: CurveSettings): Selection {
  const selection = select(curve);
  if (!selection.byCell.some((selected) => selected > 1e-6))
    throw settingError([], 'selects no fish at any age');
  return selection;
}

function selector({ growth }: AgeStructuredSettings, grid: Grid): Schedules['select'] {
  const { ages, cellAges, lengthClasses = [] } = grid;
  const keys: (Float64Array | undefined)[] = [];
  /** Length at age is normal, whatever fishing has removed. */
  const lengthKey = (cell: number): Float64Array => {
    if (!growth) throw settingError([], 'a curve over length needs growth');
    const mean = meanLength(growth, ages[0], cellAges[cell]);
    return (keys[cell] ??= normalClassShares(mean, lengthSd(growth, mean), lengthClasses));
  };
  const selectionOf = (settings: CurveSettings): Selection => {
    const curve = curveOf(settings, ages);
    if (curve.by === 'age') return { byCell: cellAges.map(curve.at), lengthShares: lengthKey };
    const halfWidth = (lengthClasses[1] - lengthClasses[0]) / 2;
    const atLength = lengthClasses.map((edge) => curve.at(edge + halfWidth));
    const selected = Array.from(cellAges, (_, cell) =>
      lengthKey(cell).map((share, index) => share * atLength[index]),
    );
    const byCell = Float64Array.from(selected, (shares) => shares.reduce((sum, share) => sum + share));
    const shares = selected.map((row, cell) => row.map((share) => share && share / byCell[cell]));
    return { byCell, lengthShares: (cell) => shares[cell] };
  };
  const known = new WeakMap<CurveSettings, Selection>();
  return (settings) => {
    const selection = known.get(settings) ?? selectionOf(settings);
    known.set(settings, selection);
    return selection;
  };
}

export function withClosedMonths<Parameters extends Schedules>(
  parameters: Parameters,
  closed?: readonly boolean[],
): Parameters {
  if (!closed?.includes(true)) return parameters;
  const ages = parameters.grid.ages.length;
  const fleets = parameters.fleets.map((fleet) => ({
    ...fleet,
    effortShares: fleet.effortShares.map((share, month) => (closed[month] ? 0 : share)),
    mortalityPerEffort: fleet.mortalityPerEffort.map((mortality, cell) =>
      closed[Math.floor(cell / ages)] ? 0 : mortality,
    ),
  }));
  return { ...parameters, fleets };
}
