import { range } from 'd3-array';
import { settingError } from '../../settings/input-error.js';
import type { LengthGrid } from '../../transport/length-grid.js';
import { inSteps, type Scheme, schemeOf } from '../../transport/scheme.js';
import { Stepper } from '../../transport/stepper.js';
import type { Demands } from '../operating-model.js';
import { growthByZone } from './growth-rates.js';
import type { FasstSettings } from './settings.js';

/** How a population is divided by age. The last class keeps its fish. */
export interface AgeClasses {
  readonly count: number;
  /** Yearly classes hold the fish born in one calendar year. */
  readonly months: 1 | 12;
}

export const SIZE_ONLY: AgeClasses = { count: 1, months: 12 };

/** What cannot change over time. Arrays "by stratum" hold January's zones, then February's. */
export interface Layout {
  readonly grid: LengthGrid;
  readonly zones: readonly string[];
  /** In steps of a month, with rates per year. */
  readonly stepper: Stepper;
  /** Those of the population that is the truth. */
  readonly classes: AgeClasses;
  /** Age classes that samples need and the truth lacks. They ride beside it, so that sampling moves no other result. */
  readonly sampledClasses: readonly AgeClasses[];
  /** How many of the youngest classes are too young to die. */
  readonly shelteredClasses: number;
}

const MOST_CELLS = 5000;
const MOST_VALUES = 5e6;

/** `loaded` is the scheme in the module that the settings name, if they do. */
export function layoutOf(settings: FasstSettings, demands: Demands, loaded?: Scheme): Layout {
  const { form, maxAge, growth, recruitment } = settings;
  const zones = Object.keys(settings.zones);
  if (zones.length === 0) throw settingError(['zones'], 'at least one zone is needed');
  const ratesNeedAges = growth.by === 'age' || recruitment.age !== undefined;
  const samplesNeedAges = demands.ages || demands.exactAges;
  if (form === 'size-only' && (ratesNeedAges || samplesNeedAges)) {
    const user = ratesNeedAges ? 'growth or recruitment by age' : 'observation';
    throw settingError(['form'], `size-only has no ages, but ${user} needs them`);
  }
  if ((recruitment.age ?? 0) > maxAge)
    throw settingError(['recruitment', 'age'], `must not exceed maxAge, ${maxAge}`);
  const yearly: AgeClasses = { count: maxAge + 1, months: 12 };
  const monthly: AgeClasses = { count: 12 * maxAge + 1, months: 1 };
  const classes = ratesNeedAges ? monthly : form === 'age-size' ? yearly : SIZE_ONLY;
  const sampledClasses = [
    ...(samplesNeedAges && classes === SIZE_ONLY ? [yearly] : []),
    ...(demands.exactAges && classes !== monthly ? [monthly] : []),
  ];
  const grid = gridOf(settings);
  const values =
    grid.cells * zones.length * Math.max(classes.count, ...sampledClasses.map(({ count }) => count));
  if (values > MOST_VALUES) {
    throw settingError(
      ['grid', 'width'],
      `lengths, zones and ages make ${values} cells, and the limit is ${MOST_VALUES}`,
    );
  }
  return {
    grid,
    zones,
    stepper: new Stepper(schemeFor(settings, loaded), grid, zones.length, 1 / 12),
    classes,
    sampledClasses,
    shelteredClasses: Math.round(12 * (recruitment.age ?? 0)),
  };
}

function schemeFor({ scheme }: FasstSettings, loaded: Scheme | undefined): Scheme {
  if (!('module' in scheme)) return schemeOf(scheme);
  if (!loaded) throw settingError(['scheme', 'module'], 'serves only an operating model of type fasst');
  return inSteps(loaded, scheme.stepsPerMonth);
}

function gridOf(settings: FasstSettings): LengthGrid {
  const { from, to: writtenTo, width: writtenWidth } = settings.grid;
  // Length settles about Linf with a variance near D/k, and spreads by at most u Linf on its way there.
  const roomy = growthByZone(settings).map(
    ({ linf, k, dispersion }) =>
      1.05 * linf +
      4 *
        Math.sqrt(
          dispersion.constant / k +
            (settings.growth.by === 'age'
              ? 2 * (dispersion.perGrowth * linf + dispersion.constant * settings.maxAge)
              : 0),
        ),
  );
  const to = writtenTo ?? Math.max(...roomy);
  if (to <= from) throw settingError(['grid', 'from'], `must be below the top of the grid, ${to}`);
  const width = writtenWidth ?? [10, 5, 2.5, 2, 1, 0.5, 0.2].find((size) => (to - from) / size >= 80) ?? 0.1;
  const cells = Math.ceil((to - from) / width - 1e-9);
  if (cells < 4 || cells > MOST_CELLS)
    throw settingError(['grid', 'width'], `expected 4 to ${MOST_CELLS} cells, got ${cells}`);
  return { from, width, cells };
}

/** Lower edges, rounded so that a width of 0.1 gives edges that print as written. */
export function lowerEdges({ from, width, cells }: LengthGrid): number[] {
  return range(cells).map((cell) => Number((from + cell * width).toPrecision(12)));
}

/** Age counts New Years lived through. `month` counts from 0. */
export function calendarAge({ count, months }: AgeClasses, ageClass: number, month: number): number {
  if (months === 12) return ageClass;
  return ageClass === count - 1 ? (count - 1) / 12 : Math.floor((ageClass + 11 - month) / 12);
}
