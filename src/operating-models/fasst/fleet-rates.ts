import { seasonalWave } from '../../biology/seasonal-wave.js';
import { settingError, under } from '../../settings/input-error.js';
import { suggest } from '../../settings/suggest.js';
import { selectivityIn, sharesOf } from '../shared-settings.js';
import type { Layout } from './layout.js';
import { byCell, checkSome, product } from './length-curves.js';
import type { FasstSettings, FleetSettings } from './settings.js';

/** F in a month and zone = the year's effort x effortShares x catchability x selectivity. */
export interface FleetRates {
  /** By cell, and zero before recruitment. */
  readonly selectivity: Float64Array;
  /** By stratum. */
  readonly catchability: Float64Array;
  readonly monthShares: readonly number[];
  readonly zoneShares: readonly number[];
  readonly share: number;
}

type Ground = Pick<FleetSettings, 'availability' | 'environment'> & { readonly share: number };

/** `recruited` is each cell's share above the length of recruitment, and `longest` the largest Linf. */
export function fleetRates(
  fleet: FleetSettings,
  { history }: FasstSettings,
  { grid, zones }: Layout,
  { year, recruited, longest }: { year: number; recruited: Float64Array; longest: number },
): FleetRates {
  const { curve, path } = selectivityIn(fleet, year);
  const grounds = groundsOf(fleet, zones, history.years);
  const catchability = new Float64Array(12 * zones.length).map((_, stratum) => {
    const month = Math.floor(stratum / zones.length);
    const { availability, environment } = grounds[stratum % zones.length];
    const seasonal = availability
      ? availability.base + availability.amplitude * Math.max(0, seasonalWave(availability, month + 1))
      : 1;
    if (!environment) return fleet.catchability * seasonal;
    // In closed loop the last historical year's covariate holds.
    const position = Math.min(year - history.firstYear, history.years - 1);
    const covariate =
      environment.values[environment.values.length === history.years ? position : 12 * position + month];
    return fleet.catchability * seasonal * Math.exp(environment.effect * covariate);
  });
  if (!catchability.every(Number.isFinite))
    throw settingError([], `its environment gives no finite catchability in ${year}`);
  return {
    selectivity: under(path, () =>
      checkSome(
        product(byCell(curve, grid), recruited),
        grid,
        longest,
        'selects no fish between recruitment and Linf',
      ),
    ),
    catchability,
    monthShares: sharesOf(fleet.season ?? new Array<number>(12).fill(1)),
    zoneShares: sharesOf(grounds.map(({ share }) => share)),
    share: fleet.share,
  };
}

export function hasEnvironment({ environment, zones = {} }: FleetSettings): boolean {
  return (
    environment !== undefined ||
    Object.values(zones).some((ground) => typeof ground !== 'number' && ground.environment)
  );
}

function groundsOf(
  { zones: written, availability, environment }: FleetSettings,
  zones: readonly string[],
  years: number,
): Ground[] {
  const checkLength = (series: Ground['environment']): void => {
    if (!series || [years, 12 * years].includes(series.values.length)) return;
    throw settingError(
      ['environment', 'values'],
      `expected ${years} yearly or ${12 * years} monthly values, got ${series.values.length}`,
    );
  };
  checkLength(environment);
  const own = new Map(
    Object.entries(written ?? {}).map(([name, ground]): [string, Ground] => [
      name,
      typeof ground === 'number' ? { share: ground } : ground,
    ]),
  );
  for (const [name, ground] of own) {
    if (!zones.includes(name)) throw settingError(['zones', name], `no such zone. ${suggest(name, zones)}`);
    under(['zones', name], () => {
      checkLength(ground.environment);
    });
  }
  const grounds = zones.map((name) => ({
    availability,
    environment,
    share: written ? 0 : 1,
    ...own.get(name),
  }));
  if (!grounds.some(({ share }) => share > 0))
    throw settingError(['zones'], 'at least one zone needs some effort');
  return grounds;
}
