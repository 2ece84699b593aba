import { range } from 'd3-array';
import type { DataSet } from '../../data/data-set.js';
import { type SettingPath, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { suggest } from '../../settings/suggest.js';
import type { LengthGrid } from '../../transport/length-grid.js';
import { schemeOf, schemeSchema } from '../../transport/scheme.js';
import { Stepper } from '../../transport/stepper.js';
import type { Band } from './operations.js';
import { required } from './parameters.js';
import type { FasstSettings } from './settings.js';

/** One pool of fish. It holds one of the data's zones, or several that are merged. */
export interface Zone {
  readonly name: string;
  readonly places: readonly string[];
}

export interface Layout {
  readonly grid: LengthGrid;
  readonly top: number;
  /** The zones as the data name them. */
  readonly places: readonly string[];
  readonly zones: readonly Zone[];
  /** In steps of a month, with rates per year. */
  readonly stepper: Stepper;
}

const USUAL_CELLS = 50;
const MOST_CELLS = 1000;

export function layoutOf(settings: FasstSettings, data: DataSet): Layout {
  const { from = 0 } = settings.grid ?? {};
  const to = required(settings.grid?.to, ['grid', 'to'], 'a length well above Linf');
  const width = settings.grid?.width ?? (to - from) / USUAL_CELLS;
  const cells = Math.ceil((to - from) / width - 1e-9);
  if (!(to > from && cells >= 4 && cells <= MOST_CELLS))
    throw settingError(['grid'], `expected 4 to ${MOST_CELLS} cells between grid.from and grid.to`);
  const grid = { from, width, cells };
  const named = new Set([
    ...Object.keys(settings.zones ?? {}),
    ...(settings.zones ? [] : (data.effort ?? []).flatMap(({ zone }) => zone ?? [])),
  ]);
  const places = named.size > 0 ? [...named] : ['all'];
  const zones = mergedZones(settings, places);
  const scheme = schemeOf(schemeSchema.parse(settings.scheme ?? {}));
  const stepper = new Stepper(scheme, grid, zones.length, 1 / 12);
  return { grid, top: from + cells * width, places, zones, stepper };
}

export function checkPlace(place: string, places: readonly string[], path: SettingPath): void {
  if (!places.includes(place))
    throw settingError(path, `no zone is called ${quote(place)}. ${suggest(place, places)}`);
}

function mergedZones({ merge = {} }: FasstSettings, places: readonly string[]): Zone[] {
  const zones = new Map<string, Zone>();
  for (const [name, members] of Object.entries(merge)) {
    if (places.includes(name) && !members.includes(name))
      throw settingError(['merge', name], 'another zone has this name');
    const zone = { name, places: members };
    for (const place of members) {
      checkPlace(place, places, ['merge', name]);
      if (zones.has(place)) throw settingError(['merge', name], `${quote(place)} is merged twice`);
      zones.set(place, zone);
    }
  }
  return [...new Set(places.map((place) => zones.get(place) ?? { name: place, places: [place] }))];
}

export function zoneOf({ zones }: Layout, place: string): number {
  return zones.findIndex(({ places }) => places.includes(place));
}

/** The share of each cell that lies between two lengths. It has no weights if they miss the grid. */
export function cellsBetween({ from, width, cells }: LengthGrid, lower: number, upper: number): Band {
  const [start, end] = [lower, upper].map((length) => Math.min(cells, Math.max(0, (length - from) / width)));
  const first = Math.floor(start + 1e-9);
  const shares = range(first, Math.ceil(end - 1e-9)).map(
    (cell) => Math.min(end, cell + 1) - Math.max(start, cell),
  );
  return { first, weights: Float64Array.from(shares) };
}

/** A measured fish's class or, if it has none, the cell that holds it. */
export function cellsOfFish(grid: LengthGrid, { length, width }: { length: number; width?: number }): Band {
  if (width !== undefined) return cellsBetween(grid, length, length + width);
  const lower = grid.from + grid.width * Math.floor((length - grid.from) / grid.width + 1e-9);
  return cellsBetween(grid, lower, lower + grid.width);
}
