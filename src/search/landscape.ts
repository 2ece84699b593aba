import { extent, range } from 'd3-array';
import { type Axis, type Levels, levelsWith } from './axis.js';
import { type Standing, standingOf } from './claim.js';
import type { Search } from './counterexample.js';
import type { Measured } from './measure-samples.js';

/** What one setting does alone, over its whole range. */
export interface Influence {
  readonly setting: string;
  readonly base: number;
  readonly range: readonly [number, number];
  /** The statistic at the range's low and high end. */
  readonly atLow: number | null;
  readonly atHigh: number | null;
  /** Its largest value less its smallest, among those two and the base. */
  readonly swing: number;
}

export interface MapPoint extends Measured {
  /** Of the map's settings, in their order. */
  readonly values: readonly number[];
  readonly standing: Standing;
}

export interface Landscape {
  /** The largest swing first. */
  readonly influence: readonly Influence[];
  /** Over the one or two settings that matter most, with the rest at their base. */
  readonly map: { readonly settings: readonly string[]; readonly points: readonly MapPoint[] };
}

const MAP_POINTS = 7;

/** Settings that the counterexample moves are mapped first, since they may matter only together. */
export async function landscapeOf(
  { claim, axes, seed, batch, evaluate }: Search,
  counterexample?: Levels,
): Promise<Landscape> {
  const at = (given: Readonly<Record<number, number>>): Promise<Measured> =>
    evaluate(levelsWith(axes, given), 2 * batch, seed);
  const { estimate: atBase } = await at({});
  const ranked: (Influence & { axis: number })[] = [];
  for (const [axis, { path, base, range: span, lowest, highest }] of axes.entries()) {
    const [atLow, atHigh] = [
      (await at({ [axis]: lowest })).estimate,
      (await at({ [axis]: highest })).estimate,
    ];
    const [least = 0, most = 0] = extent([atLow, atBase, atHigh], (value) => value);
    ranked.push({ axis, setting: path, base, range: span, atLow, atHigh, swing: most - least });
  }
  ranked.sort((a, b) => b.swing - a.swing);
  const isMoved = (axis: number): number => Number((counterexample?.[axis] ?? 0) !== 0);
  const mapped = ranked
    .map(({ axis }) => axis)
    .sort((a, b) => isMoved(b) - isMoved(a))
    .slice(0, 2);
  const nodes = mapped.reduce<number[][]>(
    (heads, axis) => heads.flatMap((head) => mapLevels(axes[axis]).map((level) => [...head, level])),
    [[]],
  );
  const points: MapPoint[] = [];
  for (const node of nodes) {
    const result = await at(Object.fromEntries(mapped.map((axis, position) => [axis, node[position]])));
    points.push({
      values: mapped.map((axis, position) => axes[axis].valueAt(node[position])),
      ...result,
      standing: standingOf(claim, result),
    });
  }
  return {
    influence: ranked.map(({ setting, base, range: span, atLow, atHigh, swing }) => ({
      setting,
      base,
      range: span,
      atLow,
      atHigh,
      swing,
    })),
    map: { settings: mapped.map((axis) => axes[axis].path), points },
  };
}

/** About evenly spaced in value, with the base and both ends among them. */
function mapLevels({ base, range: [low, high], lowest, highest }: Axis): number[] {
  const gaps = MAP_POINTS - 1;
  const share = Math.round((gaps * (base - low)) / (high - low));
  const below = Math.min(highest > 0 ? gaps - 1 : gaps, Math.max(lowest < 0 ? 1 : 0, share));
  const side = (end: number, count: number): number[] =>
    range(1, count + 1).map((step) => Math.round((end * step) / count) + 0);
  return [...new Set([...side(lowest, below).reverse(), 0, ...side(highest, gaps - below)])];
}
