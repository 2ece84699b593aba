import type { Variable } from '../../numerics/tape.js';
import { add, exp, multiply } from '../../numerics/tape-arithmetic.js';
import { gather } from '../../numerics/tape-arrays.js';
import { type SettingPath, settingError } from '../../settings/input-error.js';
import { valueAt } from '../../settings/tree.js';
import { type Context, PHASES } from './context.js';
import { waveByMonth } from './curves.js';
import type { Stratum } from './effort.js';
import { clipped, joined, scaled } from './operations.js';
import { required } from './parameters.js';
import type { FleetSettings } from './settings.js';

/** By stratum: the factors on a fleet's catchability from the season and from the environment, where it has them. */
export function groundFactors(
  context: Context,
  path: SettingPath,
  strata: readonly Stratum[],
): (Variable | undefined)[] {
  return [
    byGround(context, path, strata, 'availability', availability),
    byGround(context, path, strata, 'environment', environment),
  ];
}

type Ground = Required<Pick<FleetSettings, 'availability' | 'environment'>>;

/** A factor by stratum, from a setting of the fleet that any of its zones may replace. `byTime` gives it by month. */
function byGround<Key extends keyof Ground>(
  context: Context,
  path: SettingPath,
  strata: readonly Stratum[],
  key: Key,
  byTime: (context: Context, path: SettingPath, written: Ground[Key]) => Variable,
): Variable | undefined {
  const { tape, settings, effort } = context;
  const months = effort.byTime.length;
  const factors = [tape.constant(new Float64Array(months).fill(1))];
  const positions = new Map<unknown, number>([[undefined, 0]]);
  const elements = strata.map(({ place, time }) => {
    const own = [...path, 'zones', place, key];
    const where = valueAt(settings, own) ? own : [...path, key];
    const written = valueAt(settings, where) as Ground[Key];
    if (!positions.has(written)) positions.set(written, factors.push(byTime(context, where, written)) - 1);
    return (positions.get(written) ?? 0) * months + time;
  });
  return factors.length > 1 ? gather(tape, joined(tape, factors), elements) : undefined;
}

function availability(context: Context, path: SettingPath, written: Ground['availability']): Variable {
  const { tape, parameters, effort } = context;
  const amplitude = parameters.scalar([...path, 'amplitude'], written.amplitude, { phase: PHASES.rates });
  const season = multiply(tape, amplitude, clipped(tape, waveByMonth(context, path, written), 0));
  const byMonth = add(tape, season, tape.constant(written.base ?? 1));
  return gather(
    tape,
    byMonth,
    effort.byTime.map((_, time) => time % 12),
  );
}

function environment(context: Context, path: SettingPath, written: Ground['environment']): Variable {
  const { tape, parameters, effort, notices } = context;
  const values = required(written.values, [...path, 'values'], 'a list');
  const perYear = written.monthly ? 12 : 1;
  const years = values.length / perYear;
  if (!Number.isInteger(years)) throw settingError([...path, 'values'], 'expected 12 values for each year');
  if (years < effort.years) notices.add(`${path.join('.')} ends before the data, so its last year holds on.`);
  if (years > effort.years)
    notices.add(`${path.join('.')} runs on beyond the data, and the rest is not used.`);
  const covariate = effort.byTime.map(
    (_, time) => values[perYear * Math.min(years - 1, Math.floor(time / 12)) + (time % perYear)],
  );
  const effect = parameters.scalar([...path, 'effect'], written.effect, {
    phase: PHASES.rates,
    isLinear: true,
    bounds: (start) => [start - 10, start + 10],
  });
  return exp(tape, scaled(tape, effect, covariate));
}
