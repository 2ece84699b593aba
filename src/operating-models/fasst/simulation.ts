import { sum } from 'd3-array';
import { type EquilibriumCurve, MSY_AT_CAP_NOTICE } from '../../biology/equilibrium.js';
import {
  lognormalMultiplier,
  nextAutocorrelated,
  normalSequence,
  type RandomStreams,
} from '../../numerics/random-streams.js';
import { dot } from '../../numerics/vectors.js';
import { type FleetControl, withEffortNoise } from '../history.js';
import type { Simulation, TrueYear } from '../operating-model.js';
import { CAPPED_NOTICE, solveEfforts } from '../solve-efforts.js';
import { selectedMass, type Truth, type YearState } from '../truth.js';
import { ageRecord } from './ages.js';
import type { Drift } from './drift.js';
import type { Origin } from './origin.js';
import { apicalMortality, catchRate, totalYield } from './outcomes.js';
import type { FasstParameters, Reference } from './parameters.js';
import { Passage, type Recruiting } from './passage.js';
import type { Rates } from './rates.js';
import { recruitingOf } from './recruitment.js';
import { FasstYear } from './true-year.js';

interface PastYear {
  readonly state: Omit<YearState, 'biomass'>;
  /** Recruited fish by cell, at the start of the year. */
  readonly atLength: Float64Array;
  readonly efforts: Float64Array;
  readonly capped: boolean;
  /** The standardised yearly log recruitment deviation. */
  readonly deviation: number;
}

/** What one replicate is made from. */
export interface Realisation {
  readonly streams: RandomStreams;
  readonly drift: Drift;
  readonly origin: Origin;
  /** Given the last historical year's efforts, if it or any earlier year had some. */
  readonly referenceFor: (efforts?: Float64Array) => Reference;
}

export class FasstSimulation implements Simulation {
  /** At the start of the coming year. */
  private readonly numbers: Float64Array;
  private readonly passage: Passage;
  private readonly sampled?: Passage;
  private readonly past: PastYear[] = [];
  private readonly yearlyNoise: (position: number) => number;
  private readonly monthlyNoise: readonly ((position: number) => number)[];
  private readonly controlsAt: (position: number) => readonly FleetControl[];

  constructor(
    private readonly stock: FasstParameters,
    private readonly realisation: Realisation,
  ) {
    const { layout, settings } = stock;
    const { streams, origin } = realisation;
    const fleets = Object.keys(settings.fleets);
    this.numbers = origin.numbers.slice();
    this.passage = new Passage(layout, layout.classes, fleets.length);
    if (layout.sampledClasses && origin.sampledNumbers) {
      this.sampled = new Passage(layout, layout.sampledClasses, fleets.length);
      this.sampled.population.flat.set(origin.sampledNumbers);
    }
    this.yearlyNoise = normalSequence(streams('recruitment'));
    this.monthlyNoise = layout.zones.map((zone) => normalSequence(streams('recruitment', zone)));
    this.controlsAt = withEffortNoise(stock.plan(), settings.history.effortSd, fleets, streams);
  }

  advance(): TrueYear {
    const { stock, passage, sampled, past, numbers } = this;
    const { layout } = stock;
    const year = stock.years[0] + past.length;
    const rates = this.realisation.drift.realised(stock.inYear(year), year);
    const deviation = nextAutocorrelated(
      past.at(-1)?.deviation,
      rates.settings.recruitment.autocorrelation,
      this.yearlyNoise(past.length),
    );
    passage.population.flat.set(numbers);
    const all = passage.population.atLength();
    const { efforts, capped, f } = this.fish(rates, this.recruiting(rates, deviation));
    numbers.set(passage.population.flat);
    sampled?.pass(sampled.population.flat, rates, efforts, {
      ceiling: passage.recruits,
      halfSaturation: new Float64Array(layout.zones.length),
    });
    const aged = sampled ?? passage;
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
      deviation,
    });
    return new FasstYear(year, layout, rates, efforts, passage, aged);
  }

  equilibrium(): EquilibriumCurve {
    return this.reference().curve.fork();
  }

  truth(): Truth {
    const { curve, state: reference } = this.reference();
    return {
      firstYear: this.stock.years[0],
      reference,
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
        this.monthlyNoise[stratum % zones](12 * this.past.length + Math.floor(stratum / zones)),
      );
    return {
      ceiling: ceiling.map((value, stratum) => value * yearly * (monthlySd > 0 ? monthly(stratum) : 1)),
      halfSaturation,
    };
  }

  /** Carries out the year's controls, leaving the year in `passage`. Every trial of efforts is a whole year. */
  private fish(rates: Rates, recruiting: Recruiting): { efforts: Float64Array; capped: boolean; f: number } {
    const { passage, numbers } = this;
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
      this.controlsAt(this.past.length),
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
    return this.realisation.referenceFor(this.past.findLast(({ state }) => state.f > 0)?.efforts);
  }
}
