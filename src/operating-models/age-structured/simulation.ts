import { type EquilibriumCurve, MSY_AT_CAP_NOTICE, type ReferenceState } from '../../biology/equilibrium.js';
import { expectedRecruits } from '../../biology/stock-recruitment.js';
import {
  lognormalMultiplier,
  nextAutocorrelated,
  normalSequence,
  type RandomStreams,
} from '../../numerics/random-streams.js';
import { type FleetControl, withEffortNoise } from '../history.js';
import type { Orders, Simulation, TrueYear } from '../operating-model.js';
import { CAPPED_NOTICE, type EffortResponse, solveEfforts } from '../solve-efforts.js';
import { selectedMass, type Truth, type YearState } from '../truth.js';
import { dot, total } from '../../numerics/vectors.js';
import {
  ageSurvivors,
  apicalMortality,
  catchRate,
  newPassage,
  type Passage,
  passYear,
  totalYield,
  youngCohorts,
} from './dynamics.js';
import type { Reference, StockParameters, YearParameters } from './parameters.js';
import { withClosedMonths } from './schedules.js';
import { trueYear } from './true-year.js';

interface PastYear {
  readonly state: Omit<YearState, 'biomass'> & { readonly numbersAtAge: Float64Array };
  readonly efforts: Float64Array;
  readonly capped: boolean;
  /** The standardised log recruitment deviation. */
  readonly deviation: number;
}

/** What all the futures of one replicate share. */
interface Realisation {
  readonly passage: Passage;
  readonly recruitmentNoise: (position: number) => number;
  readonly controlsAt: (position: number) => readonly FleetControl[];
}

/** The inverse of `lognormalMultiplier`, so that a run of good or bad years carries on past given recruits. */
function deviationOf(multiplier: number, sd: number): number {
  return sd > 0 ? Math.log(multiplier) / sd + sd / 2 : 0;
}

export class AgeStructuredSimulation implements Simulation {
  private constructor(
    private readonly stock: StockParameters,
    private readonly realisation: Realisation,
    /** At the start of the coming year, before its recruits. */
    private readonly numbers: Float64Array,
    private readonly past: PastYear[],
  ) {}

  static start(stock: StockParameters, streams: RandomStreams): Simulation {
    const realisation = {
      passage: newPassage(stock.grid),
      recruitmentNoise: normalSequence(streams('recruitment')),
      controlsAt: withEffortNoise(stock.plan, stock.effortSd, stock.fleets, streams),
    };
    return new AgeStructuredSimulation(stock, realisation, stock.initialNumbers.with(0, 0), []);
  }

  fork(): Simulation {
    return new AgeStructuredSimulation(this.stock, this.realisation, this.numbers.slice(), this.past.slice());
  }

  latest(): Omit<YearState, 'biomass'> {
    return this.past[this.past.length - 1].state;
  }

  advance(orders?: Orders): TrueYear {
    const { stock, numbers, past } = this;
    const { passage, recruitmentNoise, controlsAt } = this.realisation;
    const year = stock.years[0] + past.length;
    const parameters = withClosedMonths(stock.inYear(year), orders?.closedMonths);
    const { recruitment, spawningMass, maxF } = parameters;
    const innovation = recruitmentNoise(past.length);
    const expected = expectedRecruits(recruitment, this.parentSsb(parameters));
    const given = stock.given?.recruits.at(past.length);
    const deviation =
      given === undefined
        ? nextAutocorrelated(past.at(-1)?.deviation, recruitment.autocorrelation, innovation)
        : deviationOf(given / expected, recruitment.sd);
    numbers[0] = given ?? expected * lognormalMultiplier(recruitment.sd, deviation);
    const { efforts, capped } = solveEfforts(
      orders?.controls ?? controlsAt(past.length),
      this.response(parameters),
      maxF,
    );
    passYear(parameters, numbers, efforts, passage);
    const state = {
      ssb: dot(numbers, spawningMass),
      totalBiomass: dot(numbers, parameters.mass),
      numbers: total(numbers),
      recruits: numbers[0],
      f: apicalMortality(parameters, efforts),
      catch: totalYield(parameters, efforts, passage),
      numbersAtAge: numbers.slice(),
      young: youngCohorts(parameters, passage),
    };
    past.push({ state, efforts, capped, deviation });
    ageSurvivors(stock.grid, passage, numbers);
    return trueYear(year, parameters, efforts, passage);
  }

  equilibrium(): EquilibriumCurve {
    return this.reference().curve;
  }

  latestReference(): ReferenceState {
    const { stock, past } = this;
    return stock.referenceFor(past[past.length - 1].efforts, stock.years[0] + past.length - 1).state;
  }

  truth(): Truth {
    const { state: reference, selectivity, pattern } = this.reference();
    const [firstYear] = this.stock.years;
    return {
      firstYear,
      firstAge: this.stock.grid.ages[0],
      reference,
      pattern: [...pattern],
      states: this.past.map(({ state }, position) => ({
        biomass: selectedMass(state.numbersAtAge, selectivity, this.stock.inYear(firstYear + position).mass),
        ...state,
      })),
      notices: [
        ...(this.stock.given?.notices ?? []),
        ...(this.past.some(({ capped }) => capped) ? [CAPPED_NOTICE] : []),
        ...(reference.msyAtCap ? [MSY_AT_CAP_NOTICE] : []),
      ],
    };
  }

  /** Recruits of age r come from the SSB of r years before. */
  private parentSsb({ spawningMass }: YearParameters): number {
    const { grid, initialNumbers, inYear, years } = this.stock;
    const [lag] = grid.ages;
    if (lag === 0) return dot(this.numbers, spawningMass);
    return this.past.at(-lag)?.state.ssb ?? dot(initialNumbers, inYear(years[0]).spawningMass);
  }

  private response(parameters: YearParameters): EffortResponse {
    const { fleets } = parameters;
    const { passage } = this.realisation;
    return {
      catchRates: (efforts) => {
        passYear(parameters, this.numbers, efforts, passage);
        return (fleet, unit) =>
          catchRate(
            fleets[fleet].mortalityPerEffort,
            passage,
            unit === 'mass' ? fleets[fleet].catchMass : undefined,
          );
      },
      fishingMortality: (efforts) => apicalMortality(parameters, efforts),
      effortPerF: (fleet) =>
        1 /
        apicalMortality(
          parameters,
          Float64Array.from(fleets, (_, other) => Number(other === fleet)),
        ),
    };
  }

  /** The fleet pattern is that of the last historical year with any fishing. */
  private reference(): Reference {
    const history = this.past.slice(0, this.stock.plan.length);
    return this.stock.referenceFor(history.findLast(({ state }) => state.f > 0)?.efforts);
  }
}
