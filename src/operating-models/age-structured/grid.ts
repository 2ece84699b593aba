import { range } from 'd3-array';
import { lengthAtAge } from '../../biology/growth.js';
import { checkOnePerAge } from '../../biology/curve.js';
import { settingError, under } from '../../settings/input-error.js';
import type { AgeStructuredSettings } from './settings.js';

/** Arrays "by cell" hold every age for the year's first step, then every age for the next. */
export interface Grid {
  readonly ages: readonly number[];
  readonly steps: 1 | 12;
  /** The exact age at the start of each cell. */
  readonly cellAges: Float64Array;
  readonly plusGroup: boolean;
  /** Lower edges in cm. Absent without growth. */
  readonly lengthClasses?: readonly number[];
}

type Growth = NonNullable<AgeStructuredSettings['growth']>;

const MOST_LENGTH_CLASSES = 2000;

export function gridOf(settings: AgeStructuredSettings): Grid {
  const ages = range(settings.ages[0], settings.ages[1] + 1);
  const steps = settings.timeStep === 'month' ? 12 : 1;
  const cellAges = Float64Array.from(range(steps).flatMap((step) => ages.map((age) => age + step / steps)));
  return {
    ages,
    steps,
    cellAges,
    plusGroup: settings.plusGroup,
    lengthClasses: lengthClassesOf(settings, ages),
  };
}

/** Mean length in cm. A table holds its value through each year of age. */
export function meanLength(
  { linf = NaN, k = NaN, t0 = 0, lengths }: Growth,
  firstAge: number,
  age: number,
): number {
  return lengths ? lengths[Math.floor(age) - firstAge] : lengthAtAge({ linf, k, t0 }, age);
}

export function lengthSd({ sd, cv = 0.1 }: Growth, mean: number): number {
  return sd ?? cv * mean;
}

function lengthClassesOf(settings: AgeStructuredSettings, ages: readonly number[]): number[] | undefined {
  const { growth, lengthClasses } = settings;
  if (!growth) {
    if (lengthClasses) throw settingError(['lengthClasses'], 'needs growth');
    return undefined;
  }
  const { lengths, linf = NaN } = growth;
  if (lengths)
    under(['growth', 'lengths'], () => {
      checkOnePerAge(lengths, ages);
    });
  const longest = lengths ? Math.max(...lengths) : linf;
  const { from = 0, to = longest + 3 * lengthSd(growth, longest) } = lengthClasses ?? {};
  const width =
    lengthClasses?.width ?? [10, 5, 2, 1, 0.5, 0.2].find((size) => (to - from) / size >= 40) ?? 0.1;
  const count = Math.floor((to - from) / width + 1e-9) + 1;
  if (count < 2 || count > MOST_LENGTH_CLASSES) {
    throw settingError(['lengthClasses'], `expected 2 to ${MOST_LENGTH_CLASSES} classes, got ${count}`);
  }
  // Rounded, so that a width of 0.1 gives edges that print as written.
  return range(count).map((index) => Number((from + index * width).toPrecision(12)));
}
