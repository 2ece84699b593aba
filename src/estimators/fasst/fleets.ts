import { mean, range } from 'd3-array';
import type { Variable } from '../../numerics/tape.js';
import { add, exp } from '../../numerics/tape-arithmetic.js';
import { gather } from '../../numerics/tape-arrays.js';
import { type SettingPath, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { type Context, PHASES } from './context.js';
import { curveByCell, lengthWalk, walkAt } from './curves.js';
import type { Stratum } from './effort.js';
import { groundFactors } from './grounds.js';
import { presenceByPlace } from './merged-shares.js';
import { product } from './operations.js';
import { isEstimated } from './parameter-settings.js';
import { type Deviations, required } from './parameters.js';
import type { FleetSettings } from './settings.js';

export interface Fleet {
  /** By year and cell. Zero before recruitment. */
  readonly selectivity: readonly Variable[];
  /** By stratum: F over the month where selectivity is 1. */
  readonly intensity: Variable;
  /** The same without the effort deviations. */
  readonly expected: Variable;
  /** By stratum: the effort times the fishing power and the share of a merged zone's fish within its reach. */
  readonly effective: Variable;
  readonly effortDeviations?: Deviations;
}

export const USUAL_EFFORT_SD = 0.2;
/** The yearly F of each fleet before the data say more. */
const PROVISIONAL_F = 0.05;

/** F = selectivity x catchability x power x availability x exp(b x) x effort x exp(eta - s^2/2). */
export function fleetsOf(context: Context, recruited: Variable): Fleet[] {
  const { tape, parameters, settings, effort, layout } = context;
  const presence = presenceByPlace(context);
  return effort.fleets.map(({ name, strata }) => {
    const path = ['fleets', name];
    const own = settings.fleets?.[name] ?? {};
    const catchability = parameters.scalar([...path, 'catchability'], own.catchability ?? 'estimate', {
      phase: PHASES.scale,
      provisional: PROVISIONAL_F / (12 * (mean(strata, (stratum) => stratum.effort) ?? 1)),
      bounds: (start) => [start / 1000, start * 1000],
    });
    const effective = product(
      tape,
      tape.constant(strata.map((stratum) => stratum.effort)),
      presence &&
        gather(
          tape,
          presence,
          strata.map(({ place }) => layout.places.indexOf(place)),
        ),
      fishingPower(context, path, own, strata),
    );
    const expected = product(tape, effective, catchability, ...groundFactors(context, path, strata));
    const effortDeviations = deviationsOf(context, path, own, strata);
    const luck =
      effortDeviations &&
      exp(tape, add(tape, effortDeviations.values, tape.constant(-(effortDeviations.sd ** 2) / 2)));
    return {
      selectivity: selectivityByYear(context, path, own, recruited),
      intensity: product(tape, expected, luck),
      expected,
      effective,
      effortDeviations,
    };
  });
}

function selectivityByYear(
  context: Context,
  path: SettingPath,
  own: FleetSettings,
  recruited: Variable,
): Variable[] {
  const { tape, effort, notices } = context;
  const { eras = [], selectivityWalk } = own;
  const curves = new Map<number, Variable>();
  const walks = new Map<number, Variable | undefined>();
  const byYear = range(effort.years).map((position) => {
    const era = eras.findLastIndex(({ from }) => from <= effort.firstYear + position);
    const where = era < 0 ? [...path, 'selectivity'] : [...path, 'eras', era, 'selectivity'];
    const written = required(era < 0 ? own.selectivity : eras[era].selectivity, where, 'a curve over length');
    if (
      era < 0 &&
      written.type === 'table' &&
      [...written.values, own.catchability ?? 'estimate'].every(isEstimated)
    )
      throw settingError(where, 'only its product with catchability is seen, so fix one of its values');
    const curve = curves.get(era) ?? curveByCell(context, where, written, PHASES.sizes);
    curves.set(era, curve);
    const block = Math.floor(position / (selectivityWalk?.blockYears ?? Infinity));
    if (!walks.has(block)) {
      const label = ` ${effort.firstYear + position}`;
      walks.set(
        block,
        lengthWalk(context, [...path, 'selectivityWalk'], selectivityWalk, 'catchability', label),
      );
    }
    return product(tape, curve, recruited, walks.get(block));
  });
  if (curves.size <= eras.length)
    notices.add(`A selectivity of ${quote(String(path[1]))} holds in no year of the data.`);
  return byYear;
}

function fishingPower(
  context: Context,
  path: SettingPath,
  { powerWalk }: FleetSettings,
  strata: readonly Stratum[],
): Variable | undefined {
  const sd = powerWalk && required(powerWalk.sd, [...path, 'powerWalk', 'sd']);
  if (!sd) return undefined;
  const { firstYear, years } = context.effort;
  const nameOf = (step: number): string => `${path.join('.')}.powerWalk ${firstYear + step + 1}`;
  const byYear = walkAt(context, range(years), nameOf, 'catchability', { ...powerWalk, sd });
  return gather(
    context.tape,
    byYear,
    strata.map(({ time }) => Math.floor(time / 12)),
  );
}

function deviationsOf(
  { parameters, effort, notices }: Context,
  path: SettingPath,
  { effortDeviations = {} }: FleetSettings,
  strata: readonly Stratum[],
): Deviations | undefined {
  const {
    sd = USUAL_EFFORT_SD,
    outlierShare = 0.05,
    outlierWidth = 3,
    phase = PHASES.scale,
  } = effortDeviations;
  if (effortDeviations.sd === undefined)
    notices.add(`The effort deviations of ${quote(String(path[1]))} have an SD of ${sd}.`);
  if (sd === 0) return undefined;
  const names = strata.map(
    ({ place, time }) =>
      `${path.join('.')}.effortDeviations ${place} ${100 * (effort.firstYear + Math.floor(time / 12)) + (time % 12) + 1}`,
  );
  const mixture = { sd, outlierShare, outlierWidth };
  return parameters.deviate(names, { component: 'catchability', sd, phase, isMonthly: true, mixture });
}
