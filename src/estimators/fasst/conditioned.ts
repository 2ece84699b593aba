// The fitted model in the operating model's settings.
import { range, sum } from 'd3-array';
import type { Variable } from '../../numerics/tape.js';
import { sharesOf } from '../../numerics/vectors.js';
import { withoutNulls } from '../../settings/override.js';
import { quote } from '../../settings/short-text.js';
import { type Tree, updateAt } from '../../settings/tree.js';
import { atCentres } from '../../transport/length-grid.js';
import type { Assessment } from '../assessment.js';
import type { Stratum } from './effort.js';
import { USUAL_EFFORT_SD } from './fleets.js';
import { zoneOf } from './layout.js';
import type { Model } from './model.js';
import { bordersOf } from './movement.js';
import { USUAL_RECRUITMENT_SD } from './recruitment.js';
import type { FasstSettings, FleetSettings } from './settings.js';

/** The departure of any month's effort from the mean pattern, as a share of the mean, that is worth a notice. */
const NOTABLE_DEPARTURE = 0.01;

/** At the tape's last point. Fitted walks become part of the stock, and passing deviations are drawn afresh. */
export function conditioned(model: Model, initialF: number): NonNullable<Assessment['conditioned']> {
  const { layout, effort, rates, parameters } = model;
  const { grid, top, zones } = layout;
  const fitted = parameters.estimated.reduce<unknown>(
    (tree, { path, value }) => updateAt(tree, path, () => value.value[0]),
    model.settings,
  ) as FasstSettings;
  const notices = new Set([
    'The operating model draws its own deviations in recruitment and effort, with the SDs of the fit.',
  ]);
  const r0 = rates.recruitment.r0.value;
  const operatingModel: Tree = {
    type: 'fasst',
    grid: { from: grid.from, to: top, width: grid.width },
    scheme: fitted.scheme,
    // The stock's growth is the first zone's wherever no zone uses it.
    growth: { ...fitted.growth, ...unusedGrowth(model, fitted) },
    mass: fitted.mass,
    maturity: fitted.maturity,
    femaleShare: fitted.femaleShare,
    naturalMortality: fitted.naturalMortalityWalk?.sd
      ? tableOf(model, rates.naturalMortality)
      : fitted.naturalMortality,
    recruitment: {
      sd: USUAL_RECRUITMENT_SD,
      ...fitted.recruitment,
      steepness: numberOr(fitted.recruitment?.steepness, rates.recruitment.steepness.value[0]),
      phase: null,
    },
    zones: Object.fromEntries(
      zones.map(({ name, places: [place] }, zone) => [
        name,
        { ...fitted.zones?.[place], recruitShare: r0[zone] / sum(r0) },
      ]),
    ),
    movement: Object.fromEntries(
      bordersOf(fitted, layout).map(({ name, zones: ends, settings }) => [
        name,
        { ...settings, between: ends.map((zone) => zones[zone].name) },
      ]),
    ),
    fleets: Object.fromEntries(
      effort.fleets.map(({ name }, fleet) => [
        name,
        fleetOf(model, fleet, fitted.fleets?.[name] ?? {}, notices),
      ]),
    ),
    history: { firstYear: effort.firstYear, years: effort.years, initialF: initialF > 0 ? initialF : null },
  };
  return { operatingModel: withoutNulls(operatingModel), notices: [...notices] };
}

function numberOr(setting: unknown, otherwise: number): number {
  return typeof setting === 'number' ? setting : otherwise;
}

function unusedGrowth({ rates }: Model, { growth = {} }: FasstSettings): Tree {
  const [first] = rates.growth;
  const of = (written: unknown, value: Variable): number | undefined =>
    written === undefined ? undefined : numberOr(written, value.value[0]);
  return {
    linf: numberOr(growth.linf, first.linf.value[0]),
    k: numberOr(growth.k, first.k.value[0]),
    anabolicExponent: of(growth.anabolicExponent, first.anabolicExponent),
    catabolicExponent: of(growth.catabolicExponent, first.catabolicExponent),
    dispersion: {
      perGrowth: of(growth.dispersion?.perGrowth, first.perGrowth),
      constant: of(growth.dispersion?.constant, first.constant),
    },
  };
}

function tableOf({ layout }: Model, byCell: Variable, divisors?: Float64Array): Tree {
  return {
    type: 'table',
    lengths: [...atCentres(layout.grid, (length) => length)],
    values: [...byCell.value].map((value, cell) => value && value / (divisors?.[cell] ?? 1)),
  };
}

function fleetOf(model: Model, fleet: number, own: FleetSettings, notices: Set<string>): Tree {
  const { effort, layout, rates } = model;
  const { name, strata } = effort.fleets[fleet];
  const effective = rates.fleets[fleet].effective.value;
  const totals = (count: number, keyOf: (stratum: Stratum) => number): number[] => {
    const sums = new Array<number>(count).fill(0);
    for (const stratum of strata) sums[keyOf(stratum)] += effective[stratum.index];
    return sums;
  };
  const zones = layout.zones.length;
  const byYear = totals(effort.years, ({ time }) => Math.floor(time / 12));
  const season = sharesOf(totals(12, ({ time }) => time % 12));
  const shares = sharesOf(totals(zones, ({ zone }) => zone));
  const departs = totals(12 * effort.years * zones, ({ time, zone }) => time * zones + zone).some(
    (actual, at) => {
      const time = Math.floor(at / zones);
      const written = byYear[Math.floor(time / 12)] * season[time % 12] * shares[at % zones];
      return Math.abs(actual - written) > NOTABLE_DEPARTURE * written;
    },
  );
  if (departs)
    notices.add(`Each year's effort of ${quote(name)} is spread over months and zones in its mean pattern.`);
  const grounds = [...new Set(strata.map(({ place }) => place))].reverse().map((place) => {
    const [zone, ground] = [zoneOf(layout, place), own.zones?.[place]];
    if (typeof ground === 'object' && layout.zones[zone].places.length > 1)
      notices.add(
        `In a merged zone, ${quote(name)} has the availability and environment of one of its parts.`,
      );
    return [
      layout.zones[zone].name,
      { ...groundOf(model, typeof ground === 'object' ? ground : {}), share: shares[zone] },
    ] as const;
  });
  return {
    ...selectivityOf(model, fleet, own),
    catchability: own.catchability,
    share: sum(byYear.slice(-1)) || sum(byYear) / effort.years,
    season,
    zones: Object.fromEntries(grounds.reverse()),
    ...groundOf(model, own),
    effortDeviations: { sd: USUAL_EFFORT_SD, ...own.effortDeviations, phase: null },
    fishing: { type: 'effort', values: byYear },
  };
}

/** The operating model wants a covariate for exactly the years of its history. */
function groundOf(
  { effort }: Model,
  { availability, environment }: Pick<FleetSettings, 'availability' | 'environment'>,
): Tree {
  if (!environment) return { availability };
  const { values = [], monthly, effect } = environment;
  const perYear = monthly ? 12 : 1;
  const held = (at: number): number =>
    values[at < values.length ? at : values.length - perYear + (at % perYear)];
  return { availability, environment: { values: range(perYear * effort.years).map(held), effect } };
}

/** A walk turns the curve into a table for each year in which it changes. */
function selectivityOf(model: Model, fleet: number, own: FleetSettings): Tree {
  const { effort, rates } = model;
  const { firstYear, years } = effort;
  const byYear = rates.fleets[fleet].selectivity;
  const eras = own.selectivityWalk?.sd
    ? range(years)
        .filter(
          (year) =>
            year === 0 || byYear[year].value.some((value, cell) => value !== byYear[year - 1].value[cell]),
        )
        .map((year) => ({
          from: firstYear + year,
          selectivity: tableOf(model, byYear[year], rates.recruited.value),
        }))
    : [{ from: firstYear, selectivity: own.selectivity }, ...(own.eras ?? [])];
  const later = eras.filter(({ from }) => from > firstYear && from < firstYear + years);
  return {
    selectivity: eras.findLast(({ from }) => from <= firstYear)?.selectivity,
    eras: later.length > 0 ? later : null,
  };
}
