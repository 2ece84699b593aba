import { type EquilibriumCurve, MSY_AT_CAP_NOTICE } from '../../biology/equilibrium.js';
import { expectedRecruits } from '../../biology/stock-recruitment.js';
import {
  lognormalMultiplier,
  nextAutocorrelated,
  normalSequence,
  type RandomStreams,
} from '../../numerics/random-streams.js';
import { type FleetControl, withEffortNoise } from '../history.js';
import type { Simulation, TrueYear } from '../operating-model.js';
import { CAPPED_NOTICE, type EffortResponse, solveEfforts } from '../solve-efforts.js';
import { selectedMass, type Truth, type YearState } from '../truth.js';
import { dot } from '../../numerics/vectors.js';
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
import { trueYear } from './true-year.js';

interface PastYear {
  readonly numbers: Float64Array;
  readonly efforts: Float64Array;
  readonly ssb: number;
  readonly f: number;
  readonly catch: number;
  readonly young: YearState['young'];
  readonly capped: boolean;
  /** The standardised log recruitment deviation. */
  readonly deviation: number;
}

export class AgeStructuredSimulation implements Simulation {
  /** At the start of the coming year, before its recruits. */
  private readonly numbers: Float64Array;
  private readonly passage: Passage;
  private readonly past: PastYear[] = [];
  private readonly recruitmentNoise: (position: number) => number;
  private readonly controlsAt: (position: number) => readonly FleetControl[];

  constructor(
    private readonly stock: StockParameters,
    streams: RandomStreams,
  ) {
    this.numbers = stock.initialNumbers.with(0, 0);
    this.passage = newPassage(stock.grid);
    this.recruitmentNoise = normalSequence(streams('recruitment'));
    this.controlsAt = withEffortNoise(stock.plan, stock.effortSd, stock.fleets, streams);
  }

  advance(): TrueYear {
    const { stock, numbers, passage, past } = this;
    const year = stock.years[0] + past.length;
    const parameters = stock.inYear(year);
    const { recruitment, spawningMass, maxF } = parameters;
    const innovation = this.recruitmentNoise(past.length);
    const deviation = nextAutocorrelated(past.at(-1)?.deviation, recruitment.autocorrelation, innovation);
    numbers[0] =
      expectedRecruits(recruitment, this.parentSsb(parameters)) *
      lognormalMultiplier(recruitment.sd, deviation);
    const { efforts, capped } = solveEfforts(this.controlsAt(past.length), this.response(parameters), maxF);
    passYear(parameters, numbers, efforts, passage);
    past.push({
      numbers: numbers.slice(),
      efforts,
      ssb: dot(numbers, spawningMass),
      f: apicalMortality(parameters, efforts),
      catch: totalYield(parameters, efforts, passage),
      young: youngCohorts(parameters, passage),
      capped,
      deviation,
    });
    ageSurvivors(stock.grid, passage, numbers);
    return trueYear(year, parameters, efforts, passage);
  }

  equilibrium(): EquilibriumCurve {
    return this.reference().curve;
  }

  truth(): Truth {
    const { state: reference, selectivity } = this.reference();
    const [firstYear] = this.stock.years;
    return {
      firstYear,
      firstAge: this.stock.grid.ages[0],
      reference,
      states: this.past.map(({ numbers, ssb, f, catch: caught, young }, position) => ({
        ssb,
        biomass: selectedMass(numbers, selectivity, this.stock.inYear(firstYear + position).mass),
        totalBiomass: dot(numbers, this.stock.inYear(firstYear + position).mass),
        numbers: numbers.reduce((sum, value) => sum + value),
        recruits: numbers[0],
        f,
        catch: caught,
        numbersAtAge: numbers,
        young,
      })),
      notices: [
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
    return this.past.at(-lag)?.ssb ?? dot(initialNumbers, inYear(years[0]).spawningMass);
  }

  private response(parameters: YearParameters): EffortResponse {
    const { fleets, mass } = parameters;
    return {
      catchRates: (efforts) => {
        passYear(parameters, this.numbers, efforts, this.passage);
        return (fleet, unit) =>
          catchRate(fleets[fleet].mortalityPerEffort, this.passage, unit === 'mass' ? mass : undefined);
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
    return this.stock.referenceFor(this.past.findLast(({ f }) => f > 0)?.efforts);
  }
}
