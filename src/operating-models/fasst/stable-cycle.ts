import { range, sum } from 'd3-array';
import { addScaled, dot } from '../../numerics/vectors.js';
import type { Recruiting } from './passage.js';
import { type Cycle, type CycleSolver, UNSETTLED } from './per-recruit.js';
import { replacementOf } from './recruitment.js';
import { balanceZones } from './zone-balance.js';

/** Relative change in a year at which a cycle counts as settled. */
const TOLERANCE = 1e-8;
/** The years allowed to the quick method. */
const QUICK_YEARS = 200;
/** A zone with less than this part of its usual share of recruits may have been lost by the quick method. */
const FAINT = 1e-3;

/**
 * The cycle into which the stock settles, left in the solver's passage. Where zones barely mix, a stock that lacks one
 * of them is an equilibrium too, or nearly so, and the quick method may find that or stall beside it.
 */
export function stableCycle(
  solver: CycleSolver,
  recruiting: Recruiting,
  efforts: Float64Array,
  start: Cycle,
): Cycle {
  const { ceiling, halfSaturation } = recruiting;
  const shares = (spawners: Float64Array): Float64Array => replacementOf(recruiting, spawners).shares;
  const usual = byZone(ceiling, halfSaturation.length).map((value) => value / sum(ceiling));
  if (usual.filter((share) => share > 0).length === 1) return solver.solve(efforts, shares, start, TOLERANCE);
  const quick = solver.attempt(efforts, shares, start, TOLERANCE, QUICK_YEARS);
  const found = quick && byZone(quick.subarray(-ceiling.length), usual.length);
  if (quick && found?.every((share, zone) => share >= FAINT * usual[zone])) return quick;
  return zoneByZone(solver, recruiting, efforts);
}

function byZone(byStratum: Float64Array, zones: number): Float64Array {
  return Float64Array.from(range(zones), (zone) =>
    sum(range(12), (month) => byStratum[month * zones + zone]),
  );
}

/** Follows each zone's recruits apart, balances the zones, and corrects for the limiter, which is not additive. */
function zoneByZone(solver: CycleSolver, recruiting: Recruiting, efforts: Float64Array): Cycle {
  const { ceiling, halfSaturation } = recruiting;
  const zones = halfSaturation.length;
  const offspring = Array.from(ceiling, () => new Float64Array(zones));
  const correction = ceiling.map(() => 1);
  const sources: (Cycle | undefined)[] = [];
  let births = ceiling;
  let last: number[] | undefined;
  let overlap: Cycle | undefined;
  for (let round = 0; round < 100; round++) {
    byZone(births, zones).forEach((total, zone) => {
      if (total === 0) return;
      const own = (): Float64Array =>
        births.map((value, stratum) => (stratum % zones === zone ? value / total : 0));
      sources[zone] = solver.solve(efforts, own, sources[zone] ?? solver.emptyCycle(own), TOLERANCE);
      solver.passage.ssb.forEach((ssb, stratum) => (offspring[stratum][zone] = ssb));
    });
    const weights = Float64Array.from(
      balanceZones(
        recruiting,
        offspring.map((row, stratum) => row.map((ssb) => ssb * correction[stratum])),
      ),
    );
    const summed = solver.emptyCycle(() => ceiling.map(() => 0));
    sources.forEach((source, zone) => {
      if (source) addScaled(summed, summed, weights[zone], source);
    });
    const start = summed.map((value, index) => Math.max(0, value + (overlap?.[index] ?? 0)));
    const cycle = solver.solve(efforts, () => summed.subarray(-ceiling.length), start, TOLERANCE);
    overlap = cycle.map((value, index) => value - summed[index]);
    const { ssb } = solver.passage;
    const { recruits, viability } = replacementOf(recruiting, ssb);
    const outcome = [viability, ...weights.map((weight) => (weight * recruits) / sum(ceiling))];
    if (last?.every((value, index) => Math.abs(value - outcome[index]) < 30 * TOLERANCE)) return cycle;
    last = outcome;
    births = ceiling.map((value, stratum) => {
      // A trace of every zone's fish keeps the ratios defined where there are none.
      const trace = 1e-5 * sum(offspring[stratum]) + 1e-200;
      const [spawners, half] = [ssb[stratum] + trace, halfSaturation[stratum % zones]];
      correction[stratum] = spawners / (dot(offspring[stratum], weights) + trace);
      return half === 0 ? value : (value * spawners) / (half + recruits * spawners);
    });
  }
  throw new Error(UNSETTLED);
}
