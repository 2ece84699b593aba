import { sum } from 'd3-array';
import type { EquilibriumCurve, EquilibriumPoint } from '../../biology/equilibrium.js';
import { dot } from '../../numerics/vectors.js';
import { settingError } from '../../settings/input-error.js';
import type { Layout } from './layout.js';
import { apicalMortality, fishingByLength, totalYield } from './outcomes.js';
import type { Recruiting } from './passage.js';
import { type Cycle, CycleSolver } from './per-recruit.js';
import type { Rates } from './rates.js';
import { recruitingOf, replacementOf } from './recruitment.js';
import { stableCycle } from './stable-cycle.js';

/** Relative change in a year at which a cycle counts as settled. */
const UNFISHED_TOLERANCE = 1e-11;

/** The unfished cycle of the written biology, which anchors the stock-recruitment curves. */
export interface Anchor {
  readonly cycle: Cycle;
  /** SSB by stratum, for one yearly recruit. */
  readonly spawners: Float64Array;
}

export function findAnchor(layout: Layout, rates: Rates, start?: Cycle): Anchor {
  const solver = new CycleSolver(layout, rates);
  const shares = (spawners: Float64Array): Float64Array =>
    replacementOf(recruitingOf(rates.recruitment, spawners), spawners).shares;
  const cycle = solver.solve(
    new Float64Array(rates.fleets.length),
    shares,
    start ?? solver.emptyCycle(shares),
    UNFISHED_TOLERANCE,
  );
  return { cycle, spawners: solver.passage.ssb };
}

export interface Settled {
  readonly point: EquilibriumPoint;
  readonly cycle: Cycle;
  /** The F that this effort would give on the unfished stock. */
  readonly nominalF: number;
}

export interface SeasonalCurve extends EquilibriumCurve {
  readonly settle: (effort: number) => Settled;
  /** By cell: the fleets' F together on the unfished stock, scaled to a largest value of 1. */
  readonly selectivity: Float64Array;
  /** A copy whose use leaves no trace here, since the last digits of a point depend on those solved before it. */
  readonly fork: () => SeasonalCurve;
}

export interface CurveSetting {
  readonly rates: Rates;
  readonly anchor: Anchor;
  readonly pattern: Float64Array;
  /** MSY under rates much like these, from which the search sets out. */
  readonly near?: Settled;
}

/** The seasonal equilibria of one fleet pattern. Each is solved from its nearest neighbours, and then kept. */
export function seasonalCurve(layout: Layout, { rates, anchor, pattern, near }: CurveSetting): SeasonalCurve {
  const solver = new CycleSolver(layout, rates);
  const { passage } = solver;
  const recruiting: Recruiting = recruitingOf(rates.recruitment, anchor.spawners);
  const solve = (effort: number, start: Cycle): Cycle =>
    stableCycle(
      solver,
      recruiting,
      pattern.map((share) => share * effort),
      start,
    );
  const spawnersNow = (): number => sum(passage.ssb.subarray(0, layout.zones.length));

  const unfishedCycle = solve(0, anchor.cycle);
  const unfishedSpawners = spawnersNow();
  const fishing = fishingByLength(rates, pattern, passage.mean);
  const mortalityPerEffort = Math.max(...fishing);
  if (!(mortalityPerEffort > 0)) throw settingError(['fleets'], 'no fish come within their reach');
  const selectivity = fishing.map((value) => value / mortalityPerEffort);
  const exploitableMass = selectivity.map((value, cell) => value * rates.mass[cell]);

  const describe = (effort: number, cycle: Cycle): Settled => {
    const efforts = pattern.map((share) => share * effort);
    const { recruits, viability } = replacementOf(recruiting, passage.ssb);
    const numbers = passage.population.atLength();
    const point = {
      effort,
      f: apicalMortality(rates, efforts, passage.mean),
      yield: recruits * totalYield(rates, efforts, passage.mean),
      ssb: recruits * spawnersNow(),
      biomass: recruits * sum(passage.start[12], (zone) => dot(zone, exploitableMass)),
      totalBiomass: recruits * dot(numbers, rates.mass),
      recruits,
      spr: spawnersNow() / unfishedSpawners,
      viability,
    };
    return { point, cycle, nominalF: effort * mortalityPerEffort };
  };
  const typicalF = near?.nominalF ?? 12 * rates.naturalMortality[layout.grid.cells >> 1] + 0.05;
  const curveFrom = (known: Settled[]): SeasonalCurve => {
    const settle = (effort: number): Settled => {
      const distance = ({ point }: Settled): number => Math.abs(point.effort - effort);
      known.sort((left, right) => distance(left) - distance(right));
      if (distance(known[0]) === 0) return known[0];
      const start = near && known.length === 1 ? near.cycle : guessCycle(known, effort);
      known.unshift(describe(effort, solve(effort, start)));
      return known[0];
    };
    return {
      at: (effort) => settle(effort).point,
      settle,
      selectivity,
      fork: () => curveFrom([...known]),
      maxEffort: rates.maxF / mortalityPerEffort,
      peakNear: typicalF / mortalityPerEffort,
    };
  };
  return curveFrom([describe(0, unfishedCycle)]);
}

/** Lagrange's polynomial through up to three near cycles, leaving out any that are too far to help. */
function guessCycle(byDistance: readonly Settled[], effort: number): Cycle {
  const nodes = byDistance
    .slice(0, 3)
    .filter(({ point }, rank) => rank === 0 || Math.abs(point.effort - effort) < 0.4 * effort);
  const weights = nodes.map((node) =>
    nodes.reduce(
      (weight, other) =>
        other === node
          ? weight
          : (weight * (effort - other.point.effort)) / (node.point.effort - other.point.effort),
      1,
    ),
  );
  if (weights.some((weight) => Math.abs(weight) > 20)) return nodes[0].cycle;
  return nodes[0].cycle.map((_, index) =>
    Math.max(
      0,
      nodes.reduce((total, { cycle }, node) => total + weights[node] * cycle[index], 0),
    ),
  );
}
