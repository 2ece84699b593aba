// What a fit reports, on the definitions of data/quantities.ts. Recorded after the objective, it costs the search nothing.
import { range } from 'd3-array';
import type { Variable } from '../../numerics/tape.js';
import { add, divide, multiply, subtract } from '../../numerics/tape-arithmetic.js';
import { slice, sum } from '../../numerics/tape-arrays.js';
import type { SettingPath } from '../../settings/input-error.js';
import type { Model } from './model.js';
import { joined, largest, scaled, sumByZone, withEmptyLengthsFilled } from './operations.js';
import type { Month } from './population.js';
import { isCurve } from './rates.js';

export interface Outputs {
  readonly quantities: Readonly<Record<string, Variable>>;
  /** By year. */
  readonly series: Readonly<Record<string, Variable>>;
  /** F in the equilibrium from which the history starts. */
  readonly initialF: Variable;
}

/** A zone keeps this much weight at lengths that it lacks, so that F is defined where there are no fish. */
const BACKGROUND_WEIGHT = 1e-12;

export function outputsOf(model: Model): Outputs {
  const { tape, parameters, settings, effort, rates, population } = model;
  const years = range(effort.years).map((year) => range(12).map((month) => population.at(12 * year + month)));
  const yearly = (valueOf: (months: readonly Month[]) => Variable): Variable =>
    joined(tape, years.map(valueOf));
  const ssb = yearly(([january]) => sum(tape, january.ssb));
  const ssb0 = sum(tape, population.unfished[0].ssb);
  const initialF = apicalMortality(model, population.initial);
  const variesByLength = isCurve(settings.naturalMortality) || settings.naturalMortalityWalk?.sd;
  return {
    quantities: {
      ssb0,
      ...Object.fromEntries(parameters.estimated.map(({ path, value }) => [nameOf(model, path), value])),
      ...(variesByLength && { mean_natural_mortality: meanMortality(model) }),
      ...(rates.initialEffort.start > 0 && { initial_f: initialF }),
    },
    series: {
      ssb,
      ssb_ssb0: divide(tape, ssb, ssb0),
      total_biomass: yearly(([january]) => sum(tape, sumByZone(tape, january.start, rates.mass))),
      recruits: yearly((months) => sum(tape, ...months.map(({ recruits }) => recruits))),
      f: yearly((months) => apicalMortality(model, months)),
    },
    initialF,
  };
}

/** Merging changes what the settings of zones and borders mean, so a study must not score them against the truth. */
function nameOf({ layout }: Model, path: SettingPath): string {
  const isMerged =
    layout.zones.length < layout.places.length && (path[0] === 'movement' || path[0] === 'zones');
  return [...(isMerged ? ['merged'] : []), ...path].join('.');
}

/** Over the recruited fish of the unfished stock at the start of the year. */
function meanMortality({ tape, rates, population }: Model): Variable {
  const over = (weights: Variable): Variable =>
    sum(tape, sumByZone(tape, population.unfished[0].start, weights));
  return divide(tape, over(multiply(tape, rates.naturalMortality, rates.recruited)), over(rates.recruited));
}

/** The largest, over lengths, of yearly F, with each month's zones weighted by their abundance. */
function apicalMortality({ tape, layout, population }: Model, months: readonly Month[]): Variable {
  const { cells } = layout.grid;
  const added = (parts: readonly Variable[]): Variable => parts.reduce((all, part) => add(tape, all, part));
  const byZone = (field: Variable): Variable[] =>
    layout.zones.map((_, zone) => slice(field, zone * cells, cells));
  const monthly = months.map(({ mean, total }) => {
    const fishing = byZone(subtract(tape, total, population.natural));
    const weights = byZone(layout.zones.length > 1 ? withEmptyLengthsFilled(tape, mean, cells) : mean).map(
      (numbers) =>
        add(
          tape,
          numbers,
          add(tape, scaled(tape, sum(tape, numbers), BACKGROUND_WEIGHT), tape.constant(1e-200)),
        ),
    );
    return divide(
      tape,
      added(weights.map((weight, zone) => multiply(tape, weight, fishing[zone]))),
      added(weights),
    );
  });
  return largest(tape, added(monthly));
}
