import { range } from 'd3-array';
import type { Variable } from '../../numerics/tape.js';
import { add, divide, exp, multiply, subtract } from '../../numerics/tape-arithmetic.js';
import { gather, slice } from '../../numerics/tape-arrays.js';
import { once } from '../../numerics/once.js';
import { sharesOf } from '../../numerics/vectors.js';
import { settingError } from '../../settings/input-error.js';
import { type Context, PHASES } from './context.js';
import { mergedRecruitShares } from './merged-shares.js';
import { banded, joined, normalised, product, scaled } from './operations.js';
import { isEstimated } from './parameter-settings.js';
import type { Usual } from './parameters.js';

export interface Recruitment {
  /** By zone: unfished recruits in a year. */
  readonly r0: Variable;
  readonly steepness: Variable;
  /** For each month, by zone: its share of spawning. */
  readonly season: readonly Variable[];
  /** For each month of the data, by zone: the deviations' multiplier. */
  readonly luck: readonly Variable[];
}

/** From a calendar month (from 0) and the SSB by zone at its start, to the recruits by zone. */
export type RecruitmentCurve = (month: number, ssb: Variable) => Variable;

export const USUAL_RECRUITMENT_SD = 0.4;
export const LEAST_STEEPNESS = 0.21;
/** Keeps the curve defined in a zone without spawners. */
const TRACE = 1e-100;

export function recruitmentOf(context: Context): Recruitment {
  const { tape, parameters, settings, layout } = context;
  const { recruitment = {}, zones = {} } = settings;
  const own = (place: string): (typeof zones)[string] => (Object.hasOwn(zones, place) ? zones[place] : {});
  const total = parameters.scalar(['recruitment', 'r0'], recruitment.r0 ?? 'estimate', {
    phase: PHASES.scale,
    provisional: 1e6,
    bounds: (start) => [start / 1000, start * 1000],
  });
  const written = mergedRecruitShares(
    layout.zones.map(({ places }) => places.map((place) => own(place).recruitShare ?? 1)),
  );
  const isAllMerged = written.length === 1 && layout.places.length > 1;
  if (!isAllMerged && written.every((share) => share === 0 || isEstimated(share)))
    throw settingError(['zones'], 'only the ratios of recruitShare count, so fix one of them above zero');
  const weights = layout.zones.map(({ name }, zone) =>
    parameters.scalar(['zones', name, 'recruitShare'], isAllMerged ? 1 : written[zone], {
      phase: PHASES.rates,
      bounds: (start) => [start / 1000, start * 1000],
    }),
  );
  const usual: Usual = { phase: PHASES.drift, isLinear: true, bounds: () => [LEAST_STEEPNESS, 1] };
  const shared = once(() => parameters.scalar(['recruitment', 'steepness'], recruitment.steepness, usual));
  const steepness = layout.zones.map(({ places: [place] }) =>
    own(place).steepness === undefined
      ? shared()
      : parameters.scalar(['zones', place, 'steepness'], own(place).steepness, usual),
  );
  const seasons = layout.zones.map(({ places: [place] }) =>
    sharesOf(own(place).spawningSeason ?? recruitment.season ?? new Array<number>(12).fill(1)),
  );
  return {
    r0: multiply(tape, total, normalised(tape, joined(tape, weights))),
    steepness: joined(tape, steepness),
    season: range(12).map((month) => tape.constant(seasons.map((season) => season[month]))),
    luck: luckOf(context, seasons),
  };
}

/** exp(nu - s^2/2) for a yearly deviation that zones share, times the same for one in each zone and month. */
function luckOf(context: Context, seasons: readonly (readonly number[])[]): Variable[] {
  const { tape, parameters, settings, layout, effort, notices } = context;
  const { sd = USUAL_RECRUITMENT_SD, autocorrelation = 0, monthlySd = 0, phase } = settings.recruitment ?? {};
  if (settings.recruitment?.sd === undefined)
    notices.add(`Yearly recruitment deviations have an SD of ${sd}.`);
  const zones = layout.zones.length;
  const cells = effort.byTime.flatMap((_, time) => range(zones).map((zone) => ({ time, zone })));
  const yearOf = (time: number): number => Math.floor(time / 12);
  let logs = tape.constant(cells.map(() => -(sd ** 2 + monthlySd ** 2) / 2));
  if (sd > 0) {
    const years = range(effort.years);
    const names = years.map((year) => `recruitment ${effort.firstYear + year}`);
    const { values } = parameters.deviate(names, {
      component: 'recruitment',
      sd,
      phase: phase ?? PHASES.rates,
    });
    // The parameters are the independent innovations of nu[y] = rho nu[y - 1] + sqrt(1 - rho^2) e[y].
    const rows = years.map((year) => ({
      first: 0,
      weights: Float64Array.from(
        range(year + 1),
        (origin) =>
          autocorrelation ** (year - origin) * (origin === 0 ? 1 : Math.sqrt(1 - autocorrelation ** 2)),
      ),
    }));
    logs = add(
      tape,
      logs,
      gather(
        tape,
        banded(tape, rows, values),
        cells.map(({ time }) => yearOf(time)),
      ),
    );
  }
  if (monthlySd > 0) {
    const spawning = cells.filter(({ time, zone }) => seasons[zone][time % 12] > 0);
    const names = spawning.map(
      ({ time, zone }) =>
        `recruitment ${layout.zones[zone].name} ${100 * (effort.firstYear + yearOf(time)) + (time % 12) + 1}`,
    );
    const group = {
      component: 'recruitment',
      sd: monthlySd,
      phase: phase ?? PHASES.drift,
      isMonthly: true,
    } as const;
    const positions = new Map(spawning.map((cell, position) => [cell, position]));
    const { values } = parameters.deviate(names, group);
    // A month without spawning has no recruits, whichever deviation it is given.
    logs = add(
      tape,
      logs,
      gather(
        tape,
        values,
        cells.map((cell) => positions.get(cell) ?? 0),
      ),
    );
  }
  const multipliers = exp(tape, logs);
  return effort.byTime.map((_, time) => slice(multipliers, time * zones, zones));
}

/**
 * R = Psi SSB/(zeta + SSB) x the month's share, from the unfished SSB in each month. zeta = SSB0 (1 - h)/(5h - 1)
 * takes the mean SSB0 over the spawning season, and Psi is set so that the unfished zone yields exactly its R0.
 */
export function curveThrough(
  { tape }: Context,
  { r0, steepness, season }: Recruitment,
  unfished: readonly Variable[],
): RecruitmentCurve {
  const overSeason = (byMonth: readonly Variable[]): Variable =>
    byMonth
      .map((value, month) => multiply(tape, value, season[month]))
      .reduce((all, part) => add(tape, all, part));
  const [one, trace] = [tape.constant(1), tape.constant(TRACE)];
  const ratio = divide(tape, subtract(tape, one, steepness), subtract(tape, scaled(tape, steepness, 5), one));
  const zeta = multiply(tape, overSeason(unfished), ratio);
  const saturation = (ssb: Variable): Variable => {
    const spawners = add(tape, ssb, trace);
    return divide(tape, spawners, add(tape, zeta, spawners));
  };
  const psi = divide(tape, r0, overSeason(unfished.map(saturation)));
  return (month, ssb) => product(tape, psi, season[month], saturation(ssb));
}
