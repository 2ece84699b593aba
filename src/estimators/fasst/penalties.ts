import { range } from 'd3-array';
import { mixtureNegativeLogDensity, type RobustMixture } from '../../numerics/robust-mixture.js';
import { divide, log, multiply, subtract } from '../../numerics/tape-arithmetic.js';
import { gather, slice, sum } from '../../numerics/tape-arrays.js';
import { settingError } from '../../settings/input-error.js';
import type { Context } from './context.js';
import { curveByCell } from './curves.js';
import { mapped, scaled } from './operations.js';
import type { Rates } from './rates.js';
import type { Component } from './settings.js';
import { normalConstant, normalSum, type Term } from './term.js';

export interface Penalty extends Term {
  readonly component: Component;
  /** Its value at its centre. */
  readonly least: number;
}

/** One term for each deviation, and for each parameter with a prior. Their curvature is known without signals. */
export function parameterPenalties({ tape, parameters }: Context): Penalty[] {
  const deviations = parameters.deviations.map(({ component, sd, mixture, values }): Penalty => {
    const count = values.value.length;
    if (!mixture) {
      const least = count * normalConstant(sd);
      return { component, least, value: normalSum(tape, scaled(tape, values, 1 / sd), least), signals: [] };
    }
    const terms = mapped(
      tape,
      values,
      (eta) => mixtureNegativeLogDensity(mixture, eta),
      (eta, term) => mixtureSlope(mixture, eta, term),
    );
    return {
      component,
      least: count * mixtureNegativeLogDensity(mixture, 0),
      value: sum(tape, terms),
      signals: [],
    };
  });
  const priors = parameters.estimated.flatMap(({ index }): Penalty[] => {
    const { prior } = parameters.list[index];
    if (!prior) return [];
    const distance = subtract(tape, slice(tape.parameters, index, 1), tape.constant(prior.centre));
    const least = normalConstant(prior.sd);
    return [
      {
        component: 'priors',
        least,
        value: normalSum(tape, scaled(tape, distance, 1 / prior.sd), least),
        signals: [],
      },
    ];
  });
  return [...deviations, ...priors];
}

/** -g'/g, given -ln g. */
function mixtureSlope({ sd, outlierShare, outlierWidth }: RobustMixture, eta: number, term: number): number {
  const width = outlierWidth * sd;
  const quartic = 1 + (eta / width) ** 4;
  const fatShare = outlierShare && (outlierShare * Math.SQRT2 * Math.exp(term)) / (Math.PI * width * quartic);
  return ((1 - fatShare) * eta) / (sd * sd) + (fatShare * 4 * eta ** 3) / (width ** 4 * quartic);
}

/** The sum over recruited cells of nl(ln(M/centre), s). */
export function mortalityPrior(context: Context, { naturalMortality, recruited }: Rates): Penalty[] {
  const { tape, settings, parameters, layout } = context;
  const prior = settings.naturalMortalityPrior;
  if (!prior) return [];
  const path = ['naturalMortalityPrior', 'centre'];
  const count = parameters.list.length;
  const centre = curveByCell(context, path, prior.centre, 1);
  if (parameters.list.length > count) throw settingError(path, 'expected fixed numbers');
  const cells = range(layout.grid.cells).filter((cell) => recruited.value[cell] > 0);
  const ratios = divide(tape, gather(tape, naturalMortality, cells), gather(tape, centre, cells));
  const standardised = scaled(tape, log(tape, ratios), 1 / prior.sd);
  const least = cells.length * normalConstant(prior.sd);
  return [
    { component: 'priors', least, value: normalSum(tape, standardised, least), signals: [standardised] },
  ];
}

/** Half the squared distance of ln(mean yearly F at full selection) from its centre, while `isEarly` is 1. */
export function earlyFishing(
  { tape, settings, layout, effort, isEarly }: Context,
  { fleets }: Rates,
): Penalty[] {
  const { earlyF } = settings;
  if (!earlyF) return [];
  const all = sum(tape, ...fleets.map(({ intensity }) => intensity));
  const ratio = scaled(tape, all, 1 / (earlyF.centre * effort.years * layout.zones.length));
  const standardised = multiply(tape, scaled(tape, log(tape, ratio), 1 / earlyF.sd), isEarly);
  return [
    { component: 'priors', least: 0, value: normalSum(tape, standardised, 0), signals: [standardised] },
  ];
}
