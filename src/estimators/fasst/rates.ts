import { range } from 'd3-array';
import { KG_PER_TONNE, massAtLength } from '../../biology/growth.js';
import type { Variable } from '../../numerics/tape.js';
import { multiply } from '../../numerics/tape-arithmetic.js';
import { settingError } from '../../settings/input-error.js';
import { atCentres, shareAbove } from '../../transport/length-grid.js';
import { type Context, PHASES } from './context.js';
import { curveByCell, knifeEdge, lengthWalk } from './curves.js';
import { type Fleet, fleetsOf } from './fleets.js';
import { type Growth, growthOf, type LengthSweeps, sweepsByMonth } from './growth.js';
import { transfersByMonth } from './movement.js';
import { product } from './operations.js';
import type { LengthCurve, ParameterSetting } from './parameter-settings.js';
import { required, type Scalar } from './parameters.js';
import { type Recruitment, recruitmentOf } from './recruitment.js';

/** Growth, dispersion and movement in one calendar month. */
export interface MonthlyTransport {
  readonly zones: readonly LengthSweeps[];
  readonly transfers?: Variable;
}

/** The stock's parameters, laid on the grid. */
export interface Rates {
  readonly growth: readonly Growth[];
  readonly transport: readonly MonthlyTransport[];
  /** By cell: the share above the length of recruitment. */
  readonly recruited: Variable;
  /** By cell, per year, for recruited fish. */
  readonly naturalMortality: Variable;
  /** By cell, in t. */
  readonly mass: Variable;
  readonly spawningMass: Variable;
  readonly recruitment: Recruitment;
  readonly fleets: readonly Fleet[];
  readonly initialEffort: Scalar;
}

export function ratesOf(context: Context): Rates {
  const { tape, parameters, settings, layout } = context;
  const { grid } = layout;
  const { byZone, linf } = growthOf(context);
  const written = required(settings.maturity, ['maturity'], 'a curve over length, or { shareOfLinf }');
  const maturity =
    'shareOfLinf' in written
      ? knifeEdge(
          context,
          multiply(
            tape,
            linf(),
            parameters.scalar(['maturity', 'shareOfLinf'], written.shareOfLinf, {
              phase: PHASES.drift,
              bounds: (start) => [start / 10, 0.99],
            }),
          ),
        )
      : curveByCell(context, ['maturity'], written, PHASES.drift);
  const { length = 0 } = settings.recruitment ?? {};
  if (byZone.some((growth) => growth.linf.start <= length))
    throw settingError(['recruitment', 'length'], 'must be below Linf');
  const recruited = tape.constant(shareAbove(grid, length));
  const weighing = {
    a: required(settings.mass?.a, ['mass', 'a']),
    b: required(settings.mass?.b, ['mass', 'b']),
  };
  const mass = tape.constant(atCentres(grid, (centre) => massAtLength(weighing, centre) / KG_PER_TONNE));
  const females = curveByCell(context, ['femaleShare'], settings.femaleShare ?? 1, PHASES.drift);
  const sweeps = byZone.map((growth) => sweepsByMonth(context, growth));
  const naturalMortality = naturalMortalityOf(context);
  const transfers = transfersByMonth(context, maturity);
  return {
    growth: byZone,
    transport: range(12).map((month) => ({
      zones: sweeps.map((months) => months[month]),
      transfers: transfers?.[month],
    })),
    recruited,
    naturalMortality,
    mass,
    spawningMass: product(tape, mass, maturity, females),
    recruitment: recruitmentOf(context),
    fleets: fleetsOf(context, recruited),
    initialEffort: parameters.scalar(['initialEffort'], settings.initialEffort, {
      phase: PHASES.rates,
      fixed: 0,
    }),
  };
}

export function isCurve(setting: ParameterSetting | LengthCurve | undefined): setting is LengthCurve {
  return typeof setting === 'object' && 'type' in setting;
}

function naturalMortalityOf(context: Context): Variable {
  const { tape, parameters, settings } = context;
  const path = ['naturalMortality'];
  const written = settings.naturalMortality;
  const level = isCurve(written)
    ? curveByCell(context, path, written, PHASES.rates)
    : multiply(
        tape,
        curveByCell(context, path, 1, PHASES.rates),
        parameters.scalar(path, written, { phase: PHASES.rates, bounds: (start) => [start / 5, start * 5] }),
      );
  const walk = lengthWalk(
    context,
    ['naturalMortalityWalk'],
    settings.naturalMortalityWalk,
    'naturalMortality',
  );
  return product(tape, level, walk);
}
