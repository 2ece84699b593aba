import { sum } from 'd3-array';
import type { Variable } from '../../numerics/tape.js';
import { gather } from '../../numerics/tape-arrays.js';
import { quote } from '../../settings/short-text.js';
import { type Context, PHASES } from './context.js';
import { joined, normalised } from './operations.js';
import { isEstimated, type ParameterSetting } from './parameter-settings.js';

/** Merged zones mix at once, so each holds a constant share of their fish, on which its effort acts. */
export function presenceByPlace(context: Context): Variable | undefined {
  const { tape, parameters, layout, notices } = context;
  if (layout.zones.length === layout.places.length) return undefined;
  const shares = layout.zones.map(({ name, places }) => {
    const loose = places.filter((place) => leadsLooseGroup(context, place, places));
    if (loose.length > 1) {
      notices.add(
        `No fleet links ${loose.join(', ')}, so they hold equal shares of ${quote(name)}, and catchability carries the difference.`,
      );
    }
    const held = loose.length > 0 ? loose : places.slice(0, 1);
    const weights = places.map((place) =>
      parameters.scalar(['merge', name, place], held.includes(place) ? 1 : { start: 1 }, {
        phase: PHASES.scale,
        bounds: () => [1e-3, 1e3],
      }),
    );
    return normalised(tape, joined(tape, weights));
  });
  const order = layout.zones.flatMap(({ places }) => places);
  return gather(
    tape,
    joined(tape, shares),
    layout.places.map((place) => order.indexOf(place)),
  );
}

/**
 * The data see share x catchability. So a group of parts that fleets link has no scale, unless one of those
 * fleets has a known catchability or also fishes outside the pool.
 */
function leadsLooseGroup({ effort, settings }: Context, place: string, pool: readonly string[]): boolean {
  const linked = new Set([place]);
  for (const reached of linked) {
    for (const { name, strata } of effort.fleets) {
      if (!strata.some((stratum) => stratum.place === reached)) continue;
      const { catchability = 'estimate' } = settings.fleets?.[name] ?? {};
      if (!isEstimated(catchability) || (typeof catchability === 'object' && catchability.prior))
        return false;
      for (const stratum of strata) linked.add(stratum.place);
    }
  }
  return [...linked].every((each) => pool.includes(each)) && pool.find((each) => linked.has(each)) === place;
}

/** Each pool's recruit share is the sum of its parts'. A sum with an estimated part is fixed only if the scale needs it. */
export function mergedRecruitShares(pools: readonly (readonly ParameterSetting[])[]): ParameterSetting[] {
  const setsScale = (share: ParameterSetting): boolean => typeof share === 'number' && share > 0;
  const hasScale = pools.some((parts) => parts.some(setsScale) && !parts.some(isEstimated));
  const anchor = hasScale ? undefined : pools.find((parts) => parts.some(setsScale));
  return pools.map((parts) => {
    if (parts.length === 1) return parts[0];
    const start = sum(parts, startOf);
    return parts === anchor || !parts.some(isEstimated) ? start : { start };
  });
}

function startOf(share: ParameterSetting): number {
  if (typeof share === 'object') return share.start ?? share.prior?.centre ?? 1;
  return typeof share === 'number' ? share : 1;
}
