import {
  type EquilibriumCurve,
  findReferenceState,
  MSY_AT_CAP_NOTICE,
  type ReferenceState,
} from '../../biology/equilibrium.js';
import { relativeProduction } from '../../biology/production.js';
import { UNNAMED_FLEET } from '../../data/data-set.js';
import { lognormalMultiplier, normalSequence, type RandomStreams } from '../../numerics/random-streams.js';
import { type FleetControl, withEffortNoise } from '../history.js';
import type { Fish, Orders, Simulation, TrueYear } from '../operating-model.js';
import { CAPPED_NOTICE } from '../solve-efforts.js';
import type { Truth, YearState } from '../truth.js';
import { productionEquilibrium } from './equilibrium.js';
import type { ProductionSettings } from './settings.js';

export interface ProductionStock {
  readonly firstYear: number;
  readonly inYear: (year: number) => ProductionSettings;
  readonly plan: readonly (readonly FleetControl[])[];
  readonly curve: EquilibriumCurve;
  readonly reference: ReferenceState;
}

export function massOnly(mass: number): Fish {
  const none = (): Float64Array => new Float64Array();
  return { total: () => mass, atAge: none, atLength: none };
}

/** A = B - C, then B' = A + P(A). The catch is taken evenly, so mean biomass is (B + A)/2. */
export class ProductionSimulation implements Simulation {
  private biomass: number;
  private capped = false;
  private readonly states: YearState[] = [];
  private readonly processNoise: (position: number) => number;
  private readonly controlsAt: (position: number) => readonly FleetControl[];

  constructor(
    private readonly stock: ProductionStock,
    private readonly streams: RandomStreams,
  ) {
    const { K, initialDepletion, history } = stock.inYear(stock.firstYear);
    this.biomass = K * initialDepletion;
    this.processNoise = normalSequence(streams('process'));
    this.controlsAt = withEffortNoise(stock.plan, history.effortSd, [UNNAMED_FLEET], streams);
  }

  fork(): Simulation {
    const copy = new ProductionSimulation(this.stock, this.streams);
    copy.biomass = this.biomass;
    copy.capped = this.capped;
    copy.states.push(...this.states);
    return copy;
  }

  latest(): YearState {
    return this.states[this.states.length - 1];
  }

  advance(orders?: Orders): TrueYear {
    const { biomass, states } = this;
    const position = states.length;
    const year = this.stock.firstYear + position;
    const { K, cmax, shape, processSd, maxF } = this.stock.inYear(year);
    const [control] = orders?.controls ?? this.controlsAt(position);
    const wanted = 'effort' in control ? control.effort : control.catch && control.catch / biomass;
    const harvestRate = Math.min(wanted, maxF);
    this.capped ||= wanted > maxF;
    const caught = harvestRate * biomass;
    states.push({ ssb: biomass, biomass, totalBiomass: biomass, f: harvestRate, catch: caught });
    const left = biomass - caught;
    const grown = Math.max(0, left + K * relativeProduction(left / K, cmax, shape));
    this.biomass = grown * lognormalMultiplier(processSd, this.processNoise(position));
    return {
      year,
      effort: () => harvestRate,
      catchability: () => 1,
      caught: () => massOnly(caught),
      seen: ({ timing }) => massOnly(biomass - (timing === 'mean' ? 0.5 : timing) * caught),
    };
  }

  equilibrium(): EquilibriumCurve {
    return this.stock.curve;
  }

  latestReference(): ReferenceState {
    const { firstYear, inYear } = this.stock;
    return findReferenceState(productionEquilibrium(inYear(firstYear + this.states.length - 1)));
  }

  truth(): Truth {
    const { firstYear, reference, inYear } = this.stock;
    const { cmax, shape } = inYear(firstYear + this.stock.plan.length - 1);
    const notices = [
      ...(this.capped ? [CAPPED_NOTICE] : []),
      ...(reference.msyAtCap ? [MSY_AT_CAP_NOTICE] : []),
    ];
    return {
      firstYear,
      states: [...this.states],
      reference,
      pattern: [1],
      production: { cmax, shape },
      notices,
    };
  }
}
