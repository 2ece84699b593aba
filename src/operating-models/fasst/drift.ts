import {
  lognormalMultiplier,
  normalSequence,
  type RandomStreams,
  type Uniform,
} from '../../numerics/random-streams.js';
import { mixtureDraws } from '../../numerics/robust-mixture.js';
import { atCentres, type LengthGrid } from '../../transport/length-grid.js';
import type { Layout } from './layout.js';
import { product } from './length-curves.js';
import type { Rates } from './rates.js';
import type { FasstSettings, LengthWalk } from './settings.js';

/** One replicate's random departures from the written rates. Each is a pure function of the year. */
export interface Drift {
  /** With the walks over length, in M and selectivity. */
  readonly overLength: (rates: Rates, year: number) => Rates;
  /** By fleet. It is 1 in the first year. */
  readonly power: (year: number) => Float64Array;
  /** With everything, the passing deviations between effort and F included. */
  readonly realised: (rates: Rates, year: number) => Rates;
}

export function hasLengthWalks({ naturalMortalityWalk, fleets }: FasstSettings): boolean {
  return [naturalMortalityWalk, ...Object.values(fleets).map(({ selectivityWalk }) => selectivityWalk)].some(
    (walk) => walk?.sd,
  );
}

export function driftOf(
  settings: FasstSettings,
  { grid }: Layout,
  inYear: (year: number) => Rates,
  streams: RandomStreams,
): Drift {
  const { firstYear } = settings.history;
  const fleets = Object.entries(settings.fleets);
  const anchor = settings.recruitment.length ?? grid.from;
  const mortality = lengthWalk(settings.naturalMortalityWalk, grid, anchor, streams('natural-mortality'));
  const selectivities = fleets.map(([name, { selectivityWalk }]) => {
    const blocks: (Float64Array | undefined)[] = [];
    return (year: number): Float64Array | undefined => {
      if (!selectivityWalk) return undefined;
      const block = Math.floor((year - firstYear) / (selectivityWalk.blockYears ?? Infinity));
      return (blocks[block] ??= lengthWalk(
        selectivityWalk,
        grid,
        anchor,
        streams('selectivity', name, block),
      ));
    };
  });
  const powerSteps = fleets.map(([name]) => normalSequence(streams('power', name)));
  const powers = [new Float64Array(fleets.length).fill(1)];
  const power = (year: number): Float64Array => {
    for (let position = powers.length; position <= year - firstYear; position++) {
      const walks = Object.values(inYear(firstYear + position).settings.fleets).map(
        ({ powerWalk }) => powerWalk,
      );
      powers.push(
        powers[position - 1].map(
          (last, fleet) => last * Math.exp(logStep(walks[fleet], powerSteps[fleet](position - 1))),
        ),
      );
    }
    return powers[year - firstYear];
  };
  const overLength = (rates: Rates, year: number): Rates => ({
    ...rates,
    naturalMortality: product(rates.naturalMortality, mortality),
    fleets: rates.fleets.map((fleet, index) => ({
      ...fleet,
      selectivity: product(fleet.selectivity, selectivities[index](year)),
    })),
  });
  return {
    overLength,
    power,
    realised(written, year) {
      const rates = withPower(overLength(written, year), power(year));
      const deviated = rates.fleets.map((fleet, index) => {
        const [name] = fleets[index];
        const mixture = rates.settings.fleets[name].effortDeviations;
        if (!mixture?.sd) return fleet;
        const draw = mixtureDraws(streams('effort-deviations', name, year), mixture);
        return {
          ...fleet,
          catchability: fleet.catchability.map((value) => value * lognormalMultiplier(mixture.sd, draw())),
        };
      });
      return { ...rates, fleets: deviated };
    },
  };
}

export function withPower(rates: Rates, power: Float64Array): Rates {
  const fleets = rates.fleets.map((fleet, index) => ({
    ...fleet,
    catchability: fleet.catchability.map((value) => value * power[index]),
  }));
  return { ...rates, fleets };
}

function logStep(walk: Omit<LengthWalk, 'step'> | undefined, standardNormal: number): number {
  return walk ? walk.sd * standardNormal - (walk.biasCorrection ? walk.sd ** 2 / 2 : 0) : 0;
}

/** Multipliers by cell, from 1 at `anchor`. Its steps have their own length, so another grid sees the same walk. */
function lengthWalk(
  walk: LengthWalk | undefined,
  grid: LengthGrid,
  anchor: number,
  uniform: Uniform,
): Float64Array | undefined {
  if (!walk?.sd) return undefined;
  const normal = normalSequence(uniform);
  const logs = [0];
  return atCentres(grid, (length) => {
    const position = Math.max(0, length - anchor) / walk.step;
    const knot = Math.floor(position);
    while (logs.length <= knot + 1) logs.push(logs[logs.length - 1] + logStep(walk, normal(logs.length - 1)));
    return Math.exp(logs[knot] + (position - knot) * (logs[knot + 1] - logs[knot]));
  });
}
