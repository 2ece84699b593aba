import { greatest, range } from 'd3-array';
import type { EquilibriumPoint } from '../../biology/equilibrium.js';
import type { ManagementPlan } from '../../management/plan.js';
import type { Simulation } from '../../operating-models/operating-model.js';
import type { Design } from '../../scenarios/design.js';
import { asTree, isList, type Tree, valueAt } from '../../settings/tree.js';
import type { Fishery } from './fishery.js';

/** Reference points that differ by less than this share are not worth a notice. */
const TOLERANCE = 0.05;
const POINTS = { FMSY: 'f', MSY: 'yield', SSBMSY: 'ssb' } as const;

/**
 * Says how far the history's reference points are from those of the fishery that is managed. They are compared in
 * the loop's last year, and in the last of each passing change, on a copy of the stock fished at the effort of MSY.
 */
export function laterReferenceNotices(
  { resolved, stock }: Design,
  plan: ManagementPlan,
  history: Simulation,
  fishery: Fishery,
): string[] {
  const model = asTree(resolved.operatingModel);
  const setsCatch = plan.procedures.some(({ rule }) => !rule.setsEffort);
  const causes = causesOf(model, plan, setsCatch && stock.structure.fleets.length > 1);
  if (causes.length === 0) return [];
  const [first, last] = plan.years;
  const ends = Object.values(asTree(model.changes)).map((change) => valueAt(change, ['until']));
  const historical = history.truth().reference.msy;
  const future = history.fork();
  const gaps = range(first, last + 1).flatMap((year) => {
    const before = future.fork();
    future.advance({ controls: fishery.controlsFor({ effort: 1, relativeTo: 'msy' }) });
    if (year !== last && !ends.includes(year)) return [];
    if (setsCatch) before.advance({ controls: fishery.controlsFor({ catch: future.latest().catch }) });
    const later = msyOf(setsCatch ? before : future);
    const shares = Object.values(POINTS).map((key) => (later ? later[key] / historical[key] - 1 : Infinity));
    return { year, shares, largest: Math.max(...shares.map(Math.abs)) };
  });
  const worst = greatest(gaps, ({ largest }) => largest);
  if (!worst || worst.largest <= TOLERANCE) return [];
  const amounts = Object.keys(POINTS).map(
    (name, i) => `${name} ${worst.shares[i] >= 0.005 ? '+' : ''}${Math.round(100 * worst.shares[i])}%`,
  );
  return [
    `Status and the true FMSY are those of ${first - 1}, but ${causes.join(' or ')} alters the fishery. In replicate 1, ` +
      `that of ${worst.year} has ${worst.largest === Infinity ? 'no MSY' : amounts.join(', ')}.`,
  ];
}

function causesOf(model: Tree, { allocation, years }: ManagementPlan, isSplit: boolean): string[] {
  const eras = Object.values(asTree(model.fleets)).flatMap((fleet) => {
    const own = valueAt(fleet, ['eras']);
    return isList(own) ? own.map((era) => Number(valueAt(era, ['from']))) : [];
  });
  return [
    ...(isSplit ? [allocation ? '`allocation`' : 'a fixed allocation of the catch among fleets'] : []),
    ...(eras.some((from) => from >= years[0]) ? ['a later era of selectivity'] : []),
    ...(Object.keys(asTree(model.changes)).length > 0 ? ['`changes`'] : []),
  ];
}

/** Undefined for a stock that can no longer bear any fishing. */
function msyOf(simulation: Simulation): EquilibriumPoint | undefined {
  try {
    return simulation.latestReference?.().msy ?? simulation.truth().reference.msy;
  } catch {
    return undefined;
  }
}
