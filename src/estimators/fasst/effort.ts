import { extent, range, sum } from 'd3-array';
import { type DataSet, type EffortRecord, type Occasion, UNNAMED_FLEET } from '../../data/data-set.js';
import { sharesOf } from '../../numerics/vectors.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { suggest } from '../../settings/suggest.js';
import { checkPlace, type Layout, zoneOf } from './layout.js';
import type { FasstSettings, FleetSettings } from './settings.js';

/** One fleet's fishing in one month, in one of the data's zones. */
export interface Stratum {
  readonly fleet: number;
  /** Its position among the fleet's strata. */
  readonly index: number;
  /** Months since the first January. */
  readonly time: number;
  readonly place: string;
  readonly zone: number;
  readonly effort: number;
}

export interface Effort {
  readonly firstYear: number;
  readonly years: number;
  /** Those that fished. */
  readonly fleets: readonly { readonly name: string; readonly strata: readonly Stratum[] }[];
  readonly byTime: readonly (readonly Stratum[])[];
  /** The fishing that a record covers. */
  readonly strataOf: (record: Occasion & { readonly fleet: string }) => Stratum[];
}

export function describeRecord({ fleet, year, month, zone }: Occasion & { readonly fleet?: string }): string {
  const when = month === undefined ? year : `month ${month} of ${year}`;
  return `${fleet === undefined ? '' : `${quote(fleet)} in `}${when}${zone === undefined ? '' : ` in ${quote(zone)}`}`;
}

export function effortOf(
  data: DataSet,
  settings: FasstSettings,
  layout: Layout,
  notices: Set<string>,
): Effort {
  const records = data.effort ?? [];
  const [firstYear = 0, lastYear = 0] = extent(records, ({ year }) => year);
  const unknown = records.find(({ effort }) => effort === null);
  if (unknown)
    throw new InputError(`the effort of ${describeRecord(unknown)} is missing, and fasst needs it for F`);
  if (records.some(({ cv }) => cv !== undefined))
    notices.add("The effort's cv is not used: effortDeviations.sd stands for its error.");
  const fished = records.filter(({ effort }) => effort !== 0);
  if (fished.length === 0) throw new InputError('fasst needs some effort above zero');
  const written = Object.keys(settings.fleets ?? {});
  const stranger = fished.find(({ fleet }) => !written.includes(fleet));
  if (stranger)
    throw settingError(['fleets', stranger.fleet], 'missing; every fleet with effort needs a selectivity');
  const names = written.filter((name) => fished.some(({ fleet }) => fleet === name));
  for (const name of written.filter((other) => !names.includes(other)))
    notices.add(`The fleet ${quote(name)} has no effort, so its settings are not used.`);
  const fleets = names.map((name, fleet) => {
    const own = settings.fleets?.[name] ?? {};
    for (const place of Object.keys(own.zones ?? {}))
      checkPlace(place, layout.places, ['fleets', name, 'zones', place]);
    const strata = fished
      .filter((record) => record.fleet === name)
      .flatMap((record) => divide(record, own, layout, notices))
      .map(({ year, month, place, effort }, index) => {
        const time = 12 * (year - firstYear) + month;
        return { fleet, index, time, place, zone: zoneOf(layout, place), effort };
      });
    return { name, strata };
  });
  const years = lastYear - firstYear + 1;
  const byTime = range(12 * years).map((): Stratum[] => []);
  for (const stratum of fleets.flatMap(({ strata }) => strata)) byTime[stratum.time].push(stratum);
  const strataOf: Effort['strataOf'] = ({ year, month, zone, fleet }) => {
    if (zone !== undefined) checkZone(zone, layout);
    const isAll = fleet === UNNAMED_FLEET && !written.includes(fleet);
    return (month === undefined ? range(12) : [month - 1])
      .flatMap((within) =>
        year < firstYear || year > lastYear ? [] : byTime[12 * (year - firstYear) + within],
      )
      .filter(
        (stratum) => (isAll || names[stratum.fleet] === fleet) && (zone ?? stratum.place) === stratum.place,
      );
  };
  return { firstYear, years, fleets, byTime, strataOf };
}

export function checkZone(zone: string, { places }: Layout): void {
  if (!places.includes(zone))
    throw new InputError(
      `the data have a zone ${quote(zone)} that the model lacks. ${suggest(zone, places)}`,
    );
}

/** Effort without a month or a zone is divided by the fleet's shares. Months count from 0. */
function divide(
  { fleet, year, month, zone, effort }: EffortRecord,
  { season, zones }: FleetSettings,
  layout: Layout,
  notices: Set<string>,
): { year: number; month: number; place: string; effort: number }[] {
  const { places } = layout;
  if (zone !== undefined) checkZone(zone, layout);
  if (month === undefined)
    notices.add(
      `Yearly effort of ${quote(fleet)} is divided among months ${season ? 'by its season' : 'evenly'}.`,
    );
  const isPooled = zone === undefined && places.length > 1;
  const weights = places.map((place) => {
    if (!isPooled) return Number(place === (zone ?? place));
    const ground = zones?.[place] ?? 0;
    return typeof ground === 'number' ? ground : (ground.share ?? 1);
  });
  if (sum(weights) === 0)
    throw settingError(
      ['fleets', fleet, 'zones'],
      'its effort has no zone, so give the shares that divide it',
    );
  if (isPooled) notices.add(`The effort of ${quote(fleet)} has no zone, and is divided by its shares.`);
  const months = range(12).map((within) =>
    month === undefined ? (season?.[within] ?? 1) : Number(within === month - 1),
  );
  return sharesOf(months)
    .flatMap((inMonth, within) =>
      sharesOf(weights).map((inPlace, place) => ({
        year,
        month: within,
        place: places[place],
        effort: (effort ?? 0) * inMonth * inPlace,
      })),
    )
    .filter((part) => part.effort > 0);
}
