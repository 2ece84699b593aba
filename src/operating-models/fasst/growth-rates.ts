import { range } from 'd3-array';
import { dispersionAt, generalisedLength, growthRate } from '../../biology/generalised-growth.js';
import { type SettingPath, settingError } from '../../settings/input-error.js';
import { atFaces } from '../../transport/length-grid.js';
import type { LengthChange } from '../../transport/stepper.js';
import { sharesOf } from '../shared-settings.js';
import type { Layout } from './layout.js';
import type { FasstSettings } from './settings.js';

type Growth = FasstSettings['growth'];

/** Beyond this a single replicate takes minutes, and the grid is far finer than the rates warrant. */
const MOST_SUBSTEPS = 500;

export function growthByZone({ growth, zones }: FasstSettings): Growth[] {
  return Object.values(zones).map(({ growth: own }) => ({
    ...growth,
    ...own,
    dispersion: { ...growth.dispersion, ...own?.dispersion },
  }));
}

/** By month, zone and, for growth by age, age class. */
export function lengthChanges(settings: FasstSettings, layout: Layout): LengthChange[][][] {
  const { grid, stepper, classes, zones } = layout;
  const byZone = growthByZone(settings).map((growth, zone) => {
    const pathOf = (key: string): SettingPath =>
      key in (settings.zones[zones[zone]].growth ?? {})
        ? ['zones', zones[zone], 'growth', key]
        : ['growth', key];
    checkGrowth(growth, layout, pathOf);
    const rates =
      growth.by === 'length'
        ? [atFaces(grid, (length) => (length > 0 ? growthRate(growth, length) : 0))]
        : range(classes.count).map((ageClass) =>
            new Float64Array(grid.cells + 1).fill(rateOfClass(growth, layout, ageClass)),
          );
    const atPace = (pace: number): LengthChange[] =>
      rates.map((faces) => {
        const paced = faces.map((rate) => pace * rate);
        const change = stepper.lengthChange(
          paced,
          paced.map((rate) => dispersionAt(growth.dispersion, rate)),
        );
        checkSubsteps(change, grid.width, pathOf);
        return change;
      });
    return growth.season
      ? sharesOf(growth.season).map((share) => atPace(12 * share))
      : new Array<LengthChange[]>(12).fill(atPace(1));
  });
  return range(12).map((month) => byZone.map((months) => months[month]));
}

/** A class's mean age runs from a - 1/2 to a + 1/2 months in a step. The plus group no longer grows. */
function rateOfClass(growth: Growth, { grid, classes }: Layout, ageClass: number): number {
  if (ageClass === classes.count - 1) return 0;
  const [from, to] = [Math.max(0, ageClass - 0.5) / 12, (ageClass + 0.5) / 12];
  return (
    (generalisedLength(growth, grid.from, to) - generalisedLength(growth, grid.from, from)) / (to - from)
  );
}

function checkGrowth(growth: Growth, { grid }: Layout, pathOf: (key: string) => SettingPath): void {
  const { linf, anabolicExponent, catabolicExponent, by } = growth;
  const top = grid.from + grid.cells * grid.width;
  if (linf >= top)
    throw settingError(pathOf('linf'), `${linf} is not below the top of the grid, ${top}; raise grid.to`);
  if (linf <= grid.from + grid.width)
    throw settingError(pathOf('linf'), 'must lie above the first cell of the grid');
  if (catabolicExponent <= anabolicExponent)
    throw settingError(pathOf('anabolicExponent'), 'must be below catabolicExponent');
  if (by === 'age' && catabolicExponent !== 3)
    throw settingError(pathOf('catabolicExponent'), 'must be 3 for growth by age');
  if (by === 'length' && anabolicExponent !== 2 && grid.from === 0) {
    throw settingError(
      pathOf('anabolicExponent'),
      'other than 2 needs a length at birth above zero, as grid.from',
    );
  }
}

function checkSubsteps(
  { growth, dispersion }: LengthChange,
  width: number,
  pathOf: (key: string) => SettingPath,
): void {
  const [count, key] =
    growth.count > dispersion.count ? [growth.count, 'k'] : [dispersion.count, 'dispersion'];
  if (count <= MOST_SUBSTEPS) return;
  throw settingError(
    ['grid', 'width'],
    `cells of ${width} cm would need ${count} substeps a month under ${pathOf(key).join('.')}, and the limit is ` +
      `${MOST_SUBSTEPS}. Widen the cells or lower that setting.`,
  );
}
