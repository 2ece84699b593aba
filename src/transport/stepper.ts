import { type Deaths, die, setDeaths } from './death-kernel.js';
import { disperse } from './dispersion-kernel.js';
import { grow } from './growth-kernel.js';
import type { LengthGrid } from './length-grid.js';
import { move, type Route, transfersOf } from './movement-kernel.js';
import type { Operator, Scheme } from './scheme.js';
import { dispersionSubsteps, growthSubsteps, type Substeps } from './substeps.js';
import type { Trail } from './trail.js';

/** A value for each zone and length cell. */
export type Field = readonly Float64Array[];

/** Growth and dispersion in one zone, made ready for one step. */
export interface LengthChange {
  readonly growth: Substeps;
  readonly dispersion: Substeps;
}

/** Everything but deaths, made ready for one step. */
export interface Transport {
  readonly zones: readonly LengthChange[];
  readonly transfers: readonly Route[];
}

/** The zones of a field lie end to end in `flat`, if that is given. */
export function fieldOf(
  zones: number,
  cells: number,
  flat: Float64Array = new Float64Array(zones * cells),
): Field {
  return Array.from({ length: zones }, (_, zone) => flat.subarray(zone * cells, (zone + 1) * cells));
}

/** Takes one group of fish through one time step by a scheme. Rates and `duration` share any unit of time. */
export class Stepper {
  private readonly stage: Float64Array;
  private readonly before: Field;
  private readonly inflow: Float64Array;
  /** How many times each operator acts in a step. */
  readonly parts: Readonly<Record<Operator, number>>;

  constructor(
    readonly scheme: Scheme,
    readonly grid: LengthGrid,
    readonly zones: number,
    readonly duration: number,
  ) {
    this.stage = new Float64Array(grid.cells);
    this.before = this.newField();
    this.inflow = new Float64Array(zones);
    const times = (operator: Operator): number =>
      scheme.splitting.filter((other) => other === operator).length;
    this.parts = {
      growth: times('growth'),
      dispersion: times('dispersion'),
      movement: times('movement'),
      deaths: times('deaths'),
    };
  }

  newField(): Field {
    return fieldOf(this.zones, this.grid.cells);
  }

  /** From gamma and D at the cells' faces. */
  lengthChange(growthRates: Float64Array, dispersion: Float64Array): LengthChange {
    const { grid, duration, parts } = this;
    const prepare = this.scheme.growth?.prepare ?? growthSubsteps;
    return {
      growth: prepare(growthRates, grid.width, duration / parts.growth),
      dispersion: dispersionSubsteps(dispersion, grid.width, duration / parts.dispersion),
    };
  }

  transfers(rates: readonly Route[]): Route[] {
    return transfersOf(rates, this.zones, this.duration / this.parts.movement);
  }

  /** From Z over the whole step. Writes into `deaths`, if given. */
  deaths(
    totalMortality: Field,
    deaths: Deaths = { survival: this.newField(), exposure: this.newField() },
  ): Deaths {
    for (let zone = 0; zone < this.zones; zone++) {
      setDeaths(totalMortality[zone], this.parts.deaths, deaths.survival[zone], deaths.exposure[zone]);
    }
    return deaths;
  }

  /**
   * Changes `numbers` in place and allocates nothing. `recruits` enter each zone during the step.
   * Adds the step's mean numbers to `meanNumbers`: F over the step times those is the catch.
   */
  step(
    numbers: Field,
    transport: Transport,
    deaths: Deaths,
    recruits: Float64Array,
    meanNumbers: Field,
    trail?: Trail,
  ): void {
    const { scheme, stage, inflow, zones } = this;
    for (let zone = 0; zone < zones; zone++) inflow[zone] = recruits[zone] / this.parts.growth;
    for (let turn = 0; turn < scheme.splitting.length; turn++) {
      const operator = scheme.splitting[turn];
      if (trail && (operator === 'deaths' || operator === 'movement'))
        for (let zone = 0; zone < zones; zone++) trail.push(numbers[zone]);
      if (operator === 'deaths') die(numbers, deaths, meanNumbers);
      else if (operator === 'movement') move(numbers, transport.transfers, this.before);
      else {
        for (let zone = 0; zone < zones; zone++) {
          const { growth, dispersion } = transport.zones[zone];
          if (operator === 'growth') grow(numbers[zone], growth, inflow, zone, scheme, stage, trail);
          else disperse(numbers[zone], dispersion, scheme, trail);
        }
      }
    }
  }
}
