import { sum } from 'd3-array';
import { type EquilibriumCurve, MSY_AT_CAP_NOTICE, type ReferenceState } from '../../biology/equilibrium.js';
import {
  lognormalMultiplier,
  nextAutocorrelated,
  normalSequence,
  type RandomStreams,
} from '../../numerics/random-streams.js';
import { dot } from '../../numerics/vectors.js';
import { type FleetControl, withEffortNoise } from '../history.js';
import type { Orders, Simulation, TrueYear } from '../operating-model.js';
import { CAPPED_NOTICE, solveEfforts } from '../solve-efforts.js';
import { selectedMass, type Truth, type YearState } from '../truth.js';
import { ageRecord } from './ages.js';
import type { Drift } from './drift.js';
import { negativeNotices, type Negatives } from './negative-cells.js';
import type { Origin } from './origin.js';
import { apicalMortality, catchRate, totalYield } from './outcomes.js';
import type { FasstParameters, Reference } from './parameters.js';
import { Passage, type Recruiting } from './passage.js';
import { type Rates, withClosedMonths } from './rates.js';
import { recruitingOf } from './recruitment.js';
import { FasstYear } from './true-year.js';

interface PastYear {
  readonly state: Omit<YearState, 'biomass'>;
  /** Recruited fish by cell, at the start of the year. */
  readonly atLength: Float64Array;
  readonly efforts: Float64Array;
  readonly capped: boolean;
  readonly negatives: Negatives;
  /** The standardised yearly log recruitment deviation. */
  readonly deviation: number;
}

/** What one replicate is made from. */
export interface Realisation {
  readonly streams: RandomStreams;
  readonly drift: Drift;
  readonly origin: Origin;
  /** Given the last historical year's efforts, if it or any earlier year had some. Or a later year, and its own. */
  readonly referenceFor: (efforts?: Float64Array, year?: number) => Reference;
}

/** What all the futures of one replicate share. The truth's passage comes first, then the sampled classes'. */
interface Shared extends Realisation {
  readonly passages: readonly Passage[];
  readonly yearlyNoise: (position: number) => number;
  readonly monthlyNoise: readonly ((position: number) => number)[];
  readonly controlsAt: (position: number) => readonly FleetControl[];
}

export class FasstSimulation implements Simulation {
  private constructor(
    private readonly stock: FasstParameters,
    private readonly realisation: Shared,
    /** For each passage, at the start of the coming year. */
    private readonly numbers: readonly Float64Array[],
    private readonly past: PastYear[],
  ) {}

  static start(stock: FasstParameters, realisation: Realisation): Simulation {
    const { layout, settings } = stock;
    const { streams, origin } = realisation;
    const fleets = Object.keys(settings.fleets);
    const shared = {
      ...realisation,
      passages: [layout.classes, ...layout.sampledClasses].map(
        (classes) => new Passage(layout, classes, fleets.length),
      ),
      yearlyNoise: normalSequence(streams('recruitment')),
      monthlyNoise: layout.zones.map((zone) => normalSequence(streams('recruitment', zone))),
      controlsAt: withEffortNoise(stock.plan(), settings.history.effortSd, fleets, streams),
    };
    return new FasstSimulation(stock, shared, [origin.numbers, ...origin.sampledNumbers], []).fork();
  }

  fork(): Simulation {
    const numbers = this.numbers.map((flat) => flat.slice());
    return new FasstSimulation(this.stock, this.realisation, numbers, this.past.slice());
  }

  latest(): PastYear['state'] {
    return this.past[this.past.length - 1].state;
  }

  advance(orders?: Orders): TrueYear {
    const { stock, past, numbers } = this;
    const { passages, drift, yearlyNoise, controlsAt } = this.realisation;
    const [passage] = passages;
    const { layout } = stock;
    const year = stock.years[0] + past.length;
    const rates = withClosedMonths(drift.realised(stock.inYear(year), year), orders?.closedMonths);
    const deviation = nextAutocorrelated(
      past.at(-1)?.deviation,
      rates.settings.recruitment.autocorrelation,
      yearlyNoise(past.length),
    );
    passage.population.flat.set(numbers[0]);
    const all = passage.population.atLength();
    const { efforts, capped, f } = this.fish(
      orders?.controls ?? controlsAt(past.length),
      rates,
      this.recruiting(rates, deviation),
    );
    const given = { ceiling: passage.recruits, halfSaturation: new Float64Array(layout.zones.length) };
    passages.forEach((each, index) => {
      if (index > 0) each.pass(numbers[index], rates, efforts, given);
      numbers[index].set(each.population.flat);
    });
    const aged = passages.find(({ population }) => population.classes.count > 1) ?? passage;
    past.push({
      state: {
        ssb: dot(all, rates.spawningMass),
        totalBiomass: dot(all, rates.mass),
        numbers: sum(all) + sum(passage.recruits),
        recruits: sum(passage.recruits),
        f,
        catch: totalYield(rates, efforts, passage.mean),
        ...(aged.population.classes.count > 1 && ageRecord(aged, rates)),
      },
      atLength: all.map((_, cell) => passage.start[0].reduce((total, zone) => total + zone[cell], 0)),
      efforts,
      capped,
      negatives: { ...passage.negatives },
      deviation,
    });
    return new FasstYear(year, layout, rates, efforts, passage, aged, passages[passages.length - 1]);
  }

  equilibrium(): EquilibriumCurve {
    return this.reference().curve.fork();
  }

  latestReference(): ReferenceState {
    const { stock, past, realisation } = this;
    return realisation.referenceFor(past[past.length - 1].efforts, stock.years[0] + past.length - 1).state;
  }

  truth(): Truth {
    const { curve, state: reference, pattern } = this.reference();
    return {
      firstYear: this.stock.years[0],
      reference,
      pattern: [...pattern],
      parameters: this.stock.trueParameters,
      states: this.past.map(({ state, atLength }, position) => ({
        ...state,
        biomass: selectedMass(
          atLength,
          curve.selectivity,
          this.stock.inYear(this.stock.years[0] + position).mass,
        ),
      })),
      notices: [
        ...(this.past.some(({ capped }) => capped) ? [CAPPED_NOTICE] : []),
        ...(reference.msyAtCap ? [MSY_AT_CAP_NOTICE] : []),
        ...negativeNotices(
          this.stock.layout.stepper.scheme,
          this.past.map(({ negatives }) => negatives),
          this.numbers[0].length,
        ),
      ],
    };
  }

  /** The zones' curves, times a yearly deviation that they share and one for each zone and month. */
  private recruiting(rates: Rates, deviation: number): Recruiting {
    const { sd, monthlySd } = rates.settings.recruitment;
    const { ceiling, halfSaturation } = recruitingOf(
      rates.recruitment,
      this.realisation.origin.anchor.spawners,
    );
    const zones = halfSaturation.length;
    const yearly = lognormalMultiplier(sd, deviation);
    const monthly = (stratum: number): number =>
      lognormalMultiplier(
        monthlySd,
        this.realisation.monthlyNoise[stratum % zones](12 * this.past.length + Math.floor(stratum / zones)),
      );
    return {
      ceiling: ceiling.map((value, stratum) => value * yearly * (monthlySd > 0 ? monthly(stratum) : 1)),
      halfSaturation,
    };
  }

  /** Carries out the year's controls, leaving the year in `passage`. Every trial of efforts is a whole year. */
  private fish(
    controls: readonly FleetControl[],
    rates: Rates,
    recruiting: Recruiting,
  ): { efforts: Float64Array; capped: boolean; f: number } {
    const [[passage], [numbers]] = [this.realisation.passages, this.numbers];
    let tried: { efforts: Float64Array; f?: number } | undefined;
    const attempt = (efforts: Float64Array): { f?: number } => {
      if (!tried?.efforts.every((effort, fleet) => effort === efforts[fleet])) {
        passage.pass(numbers, rates, efforts, recruiting);
        tried = { efforts };
      }
      return tried;
    };
    const fishingMortality = (efforts: Float64Array): number =>
      (attempt(efforts).f ??= apicalMortality(rates, efforts, passage.mean));
    const { efforts, capped } = solveEfforts(
      controls,
      {
        catchRates(trial) {
          attempt(trial);
          return (fleet, unit) =>
            catchRate(rates.fleets[fleet], passage.mean, unit === 'mass' ? rates.mass : undefined);
        },
        fishingMortality,
        effortPerF: (fleet) =>
          1 /
          apicalMortality(
            rates,
            Float64Array.from(rates.fleets, (_, other) => Number(other === fleet)),
            passage.mean,
          ),
      },
      rates.maxF,
    );
    return { efforts, capped, f: fishingMortality(efforts) };
  }

  private reference(): Reference {
    const history = this.past.slice(0, this.stock.settings.history.years);
    return this.realisation.referenceFor(history.findLast(({ state }) => state.f > 0)?.efforts);
  }
}
