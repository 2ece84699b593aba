// Divides the years of each fleet and survey into blocks, and gives each block its selectivity curve.
import { InputError, settingError, type SettingPath } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { curveFor, fixedCurve, needsSamples, type AgeRange, type Curve, type CurveRequest } from './curve.js';
import type { Sample } from './samples.js';
import type { CurveSettings, FleetSettings } from './settings.js';

/** A fleet or a survey. */
export interface Gear {
  readonly name: string;
  readonly kind: 'fleet' | 'survey';
  readonly settings: FleetSettings;
  readonly samples: readonly Sample[];
  /** The years, from 0, in which it has a catch or an index value. */
  readonly activeYears: readonly number[];
}

export interface Frame extends AgeRange {
  readonly years: readonly number[];
  /** Whether a block without samples may share another's curve. */
  readonly adapts: boolean;
}

export interface Selectivities {
  /** The first selects nothing, and serves the years for which a gear has no curve. */
  readonly curves: readonly Curve[];
  /** By gear and year: a position in `curves`. */
  readonly curveIn: readonly (readonly number[])[];
}

interface Block extends CurveRequest {
  readonly gear: Gear;
  readonly from: number;
  readonly covers: (year: number) => boolean;
}

export function selectivitiesOf(gears: readonly Gear[], frame: Frame, notices: string[]): Selectivities {
  const { years, ages } = frame;
  const blocks = gears.flatMap((gear) => blocksOf(gear, years, notices));
  const owners = new Map(blocks.map((block) => [block, ownerOf(block, blocks, years)]));
  const samplesOf = (owner: Block | undefined): Sample[] =>
    blocks.flatMap((block) =>
      owners.get(block) === owner ? block.gear.samples.filter(({ year }) => block.covers(year)) : [],
    );
  const isKnown = (owner: Block | undefined): owner is Block =>
    owner !== undefined && (!needsSamples(owner.settings) || samplesOf(owner).length > 0);

  const known = blocks.filter((block) => isKnown(owners.get(block)));
  for (const block of blocks) {
    if (known.includes(block) || !block.gear.activeYears.some(block.covers)) continue;
    const others = frame.adapts ? known.filter(({ gear }) => gear === block.gear) : [];
    const nearest = others.find(({ from }) => from > block.from) ?? others.at(-1);
    if (!nearest) {
      const remedy = block.gear.kind === 'fleet' ? ', or share another with sameAs' : '';
      throw new InputError(
        `ages: ${block.label} has no age samples, so its selectivity is unknown. Give its selectivity${remedy}.`,
      );
    }
    notices.push(
      `There are no age samples of ${block.label}, so it shares the selectivity of ${nearest.label}.`,
    );
    owners.set(block, owners.get(nearest) ?? nearest);
  }

  const fitted = [...new Set(owners.values())].filter(isKnown);
  const curves = fitted.map((owner) => {
    const counts = ages.map(() => 0);
    for (const sample of samplesOf(owner)) sample.counts.forEach((count, age) => (counts[age] += count));
    return curveFor(owner, counts, frame, notices);
  });
  const curveIn = gears.map(() => years.map(() => 0));
  for (const [block, owner] of owners) {
    const [own, position] = [curveIn[gears.indexOf(block.gear)], fitted.indexOf(owner) + 1];
    for (let year = 0; year < years.length; year++) if (block.covers(year)) own[year] = position;
  }
  const nothing = fixedCurve('none', new Array<number>(ages.length).fill(0));
  return { curves: [nothing, ...curves], curveIn };
}

function blocksOf(gear: Gear, years: readonly number[], notices: string[]): Block[] {
  const { name, kind, settings } = gear;
  const home: SettingPath = [kind === 'fleet' ? 'fleets' : 'indices', name];
  const written = settings.blocks ?? [{ from: years[0] }];
  const early = [...gear.activeYears, ...gear.samples.map(({ year }) => year)].find(
    (year) => years[year] < written[0].from,
  );
  if (early !== undefined)
    throw settingError(
      [...home, 'blocks'],
      `fleet ${quote(name)} has data in ${years[early]}, before its first block`,
    );
  if (written.some(({ from }) => from > years[years.length - 1]))
    notices.push(`A block of fleet ${quote(name)} starts after the data end, and is not used.`);
  return written.map(({ from, ...own }: CurveSettings & { from: number }, i) => {
    const first = Math.max(from, years[0]);
    const until = written.at(i + 1)?.from ?? Infinity;
    const { ages, referenceAge, flatFrom } = settings;
    const isDefined = Object.values(own).some((value: unknown) => value !== undefined);
    return {
      gear,
      from,
      covers: (year) => years[year] >= from && years[year] < until,
      name: kind === 'fleet' ? `${name} ${first}` : name,
      label: `${kind} ${quote(name)}${settings.blocks ? ` from ${first}` : ''}`,
      path: isDefined ? [...home, 'blocks', i] : home,
      settings: isDefined ? { ages, referenceAge, flatFrom, ...own } : settings,
    };
  });
}

/** The block at the end of a chain of `sameAs`. */
function ownerOf(start: Block, blocks: readonly Block[], years: readonly number[]): Block {
  const visited = new Set<Block>();
  for (let block = start; ;) {
    const { sameAs } = block.settings;
    if (!sameAs) return block;
    const { fleet = block.gear.name, year = Math.max(block.from, years[0]) } = sameAs;
    const next = blocks.findLast(
      ({ gear, from }) => gear.kind === 'fleet' && gear.name === fleet && from <= year,
    );
    const path = [...block.path, 'sameAs'];
    if (!next) throw settingError(path, `fleet ${quote(fleet)} has no block in ${year}`);
    if (visited.add(block).has(next)) throw settingError(path, `leads back to ${next.label}`);
    block = next;
  }
}
