import { range } from 'd3-array';
import { KG_PER_TONNE, massAtLength } from '../../biology/growth.js';
import { settingError, under } from '../../settings/input-error.js';
import { atCentres, shareAbove } from '../../transport/length-grid.js';
import type { Transport } from '../../transport/stepper.js';
import { sharesOf } from '../shared-settings.js';
import { fleetRates, type FleetRates } from './fleet-rates.js';
import { growthByZone, lengthChanges } from './growth-rates.js';
import type { Layout } from './layout.js';
import { byCell, checkSome, product, sharesByCell } from './length-curves.js';
import { movementRoutes } from './movement-rates.js';
import type { FasstSettings } from './settings.js';

export interface ZoneRecruitment {
  /** Unfished recruits in a year. */
  readonly r0: number;
  readonly steepness: number;
  /** Each month's share of spawning. */
  readonly season: readonly number[];
}

/** One year's parameters on the grid. */
export interface Rates {
  readonly settings: FasstSettings;
  /** By month and age class. Where growth goes by length, one entry serves every class. */
  readonly transport: readonly (readonly Transport[])[];
  /** By cell, per month. */
  readonly naturalMortality: Float64Array;
  /** By cell, in t. */
  readonly mass: Float64Array;
  readonly spawningMass: Float64Array;
  readonly recruitment: readonly ZoneRecruitment[];
  readonly fleets: readonly FleetRates[];
  readonly maxF: number;
}

/** Lays settings on the grid. Transport is the costly part, and is shared by the years in which it is the same. */
export function ratesCompiler(layout: Layout): (settings: FasstSettings, year: number) => Rates {
  const { grid } = layout;
  const transports = new Map<string, Rates['transport']>();
  return (settings, year) => {
    const { growth, zones, movement, mixing, recruitment, maxF } = settings;
    const longest = Math.max(...growthByZone(settings).map(({ linf }) => linf));
    const maturity = under(['maturity'], () =>
      'shareOfLinf' in settings.maturity
        ? shareAbove(grid, settings.maturity.shareOfLinf * growth.linf)
        : sharesByCell(settings.maturity, grid),
    );
    const key = JSON.stringify([
      growth,
      Object.values(zones).map((zone) => zone.growth),
      movement,
      mixing,
      settings.maturity,
    ]);
    const transport = transports.get(key) ?? transportOf(settings, layout, maturity);
    transports.set(key, transport);
    const recruited = shareAbove(grid, recruitment.length ?? 0);
    under(['recruitment', 'length'], () =>
      checkSome(
        recruited,
        grid,
        Math.min(...growthByZone(settings).map(({ linf }) => linf)),
        'must be below Linf',
      ),
    );
    const mass = atCentres(grid, (length) => massAtLength(settings.mass, length) / KG_PER_TONNE);
    const spawners = product(
      maturity,
      under(['femaleShare'], () => sharesByCell(settings.femaleShare, grid)),
    );
    under(['maturity'], () => checkSome(spawners, grid, longest, 'no fish below Linf is a mature female'));
    const yearlyMortality = under(['naturalMortality'], () => byCell(settings.naturalMortality, grid));
    if (yearlyMortality.some((rate, cell) => rate === 0 && recruited[cell] > 0)) {
      throw settingError(['naturalMortality'], 'must be above zero at every length from recruitment on');
    }
    return {
      settings,
      transport,
      naturalMortality: product(yearlyMortality, recruited).map((rate) => rate / 12),
      mass,
      spawningMass: product(mass, spawners),
      recruitment: recruitmentByZone(settings),
      fleets: Object.entries(settings.fleets).map(([name, fleet]) =>
        under(['fleets', name], () => fleetRates(fleet, settings, layout, { year, recruited, longest })),
      ),
      maxF,
    };
  };
}

function transportOf(settings: FasstSettings, layout: Layout, maturity: Float64Array): Rates['transport'] {
  return lengthChanges(settings, layout).map((zones, month) => {
    const transfers = layout.stepper.transfers(movementRoutes(settings, layout, maturity, month + 1));
    return range(zones[0].length).map((ageClass) => ({
      zones: zones.map((classes) => classes[ageClass]),
      transfers,
    }));
  });
}

function recruitmentByZone({ zones, recruitment }: FasstSettings): ZoneRecruitment[] {
  const weights = Object.values(zones).map(({ recruitShare }) => recruitShare);
  if (!weights.some((weight) => weight > 0))
    throw settingError(['zones'], 'at least one zone needs a recruitShare above zero');
  const shares = sharesOf(weights);
  return Object.values(zones).map(({ steepness, spawningSeason }, zone) => ({
    r0: recruitment.r0 * shares[zone],
    steepness: steepness ?? recruitment.steepness,
    season: sharesOf(spawningSeason ?? recruitment.season ?? new Array<number>(12).fill(1)),
  }));
}

export function withClosedMonths(rates: Rates, closed?: readonly boolean[]): Rates {
  if (!closed?.includes(true)) return rates;
  const fleets = rates.fleets.map((fleet) => ({
    ...fleet,
    monthShares: fleet.monthShares.map((share, month) => (closed[month] ? 0 : share)),
  }));
  return { ...rates, fleets };
}
