import type { Deaths } from './death-kernel.js';
import type { Field, Stepper, Transport } from './stepper.js';
import type { Substeps } from './substeps.js';
import { dispersionAdjoint, growthAdjoint, type SweepAdjoint } from './sweep-adjoints.js';
import { Trail } from './trail.js';

/** What a step is given besides the fish. The objective's slopes by these have the same shape. */
export interface StepRates {
  readonly transport: Transport;
  readonly deaths: Deaths;
  readonly recruits: Float64Array;
}

/** Retraces a Stepper's steps. Only a step's starting numbers need be kept, since it takes the step again first. */
export class StepAdjoint {
  private readonly trail = new Trail();
  private readonly growth: SweepAdjoint;
  private readonly scratch: Field;
  private readonly kept: Float64Array;

  constructor(private readonly stepper: Stepper) {
    this.growth = growthAdjoint(stepper.scheme.limiter);
    this.scratch = stepper.newField();
    this.kept = new Float64Array(stepper.grid.cells);
  }

  /**
   * Turns `slopes` by the final numbers into those by `start`, in place, and adds to `rateSlopes`.
   * `meanSlopes` are by the step's mean numbers. It overwrites `start`.
   */
  retrace(start: Field, rates: StepRates, slopes: Field, meanSlopes: Field, rateSlopes: StepRates): void {
    const { stepper } = this;
    const { splitting } = stepper.scheme;
    stepper.step(start, rates.transport, rates.deaths, rates.recruits, this.scratch, this.trail);
    for (let turn = splitting.length - 1; turn >= 0; turn--) {
      const operator = splitting[turn];
      if (operator === 'deaths') this.deaths(rates.deaths, slopes, meanSlopes, rateSlopes.deaths);
      else if (operator === 'movement') this.movement(rates.transport, slopes, rateSlopes.transport);
      else {
        for (let zone = stepper.zones - 1; zone >= 0; zone--) {
          const substeps = rates.transport.zones[zone][operator];
          const { weights } = rateSlopes.transport.zones[zone][operator];
          if (operator === 'dispersion') this.sweeps(dispersionAdjoint, substeps, slopes[zone], weights);
          else {
            const byInflow = this.sweeps(this.growth, substeps, slopes[zone], weights);
            rateSlopes.recruits[zone] += byInflow / (substeps.count * stepper.parts.growth);
          }
        }
      }
    }
  }

  /** Each stage is k n + (1 - k) Euler(the stage before). Returns the slope by one substep's inflow, summed over them. */
  private sweeps(
    adjoint: SweepAdjoint,
    { count, weights }: Substeps,
    slopes: Float64Array,
    weightSlopes: Float64Array,
  ): number {
    const { trail, kept } = this;
    const { stages } = this.stepper.scheme;
    const cells = slopes.length;
    let byInflow = 0;
    for (let substep = 0; substep < count; substep++) {
      let isKept = false;
      for (let stage = stages.length - 1; stage >= 0; stage--) {
        const share = stages[stage];
        if (share > 0) {
          for (let cell = 0; cell < cells; cell++) {
            const part = share * slopes[cell];
            kept[cell] = isKept ? kept[cell] + part : part;
            slopes[cell] -= part;
          }
          isKept = true;
        }
        byInflow += slopes[0];
        adjoint(slopes, trail.values, trail.pop(cells), weights, weightSlopes);
      }
      if (isKept) for (let cell = 0; cell < cells; cell++) slopes[cell] += kept[cell];
    }
    return byInflow;
  }

  /** n'[to] = the sum over routes of share x n[from]. */
  private movement({ transfers }: Transport, slopes: Field, rateSlopes: Transport): void {
    const { scratch: after, trail } = this;
    const { cells } = this.stepper.grid;
    const at = trail.pop(slopes.length * cells);
    if (transfers.length === 0) return;
    for (let zone = 0; zone < slopes.length; zone++) {
      after[zone].set(slopes[zone]);
      slopes[zone].fill(0);
    }
    const before = trail.values;
    for (let route = 0; route < transfers.length; route++) {
      const { from, to, byCell } = transfers[route];
      const byShare = rateSlopes.transfers[route].byCell;
      const leaving = slopes[from];
      const arriving = after[to];
      const first = at + from * cells;
      for (let cell = 0; cell < cells; cell++) {
        const slope = arriving[cell];
        leaving[cell] += byCell[cell] * slope;
        byShare[cell] += before[first + cell] * slope;
      }
    }
  }

  /** n' = survival x n, and the mean gains exposure x n. */
  private deaths(deaths: Deaths, slopes: Field, meanSlopes: Field, rateSlopes: Deaths): void {
    const { cells } = this.stepper.grid;
    const at = this.trail.pop(slopes.length * cells);
    const before = this.trail.values;
    for (let zone = 0; zone < slopes.length; zone++) {
      const byNumbers = slopes[zone];
      const byMean = meanSlopes[zone];
      const survival = deaths.survival[zone];
      const exposure = deaths.exposure[zone];
      const bySurvival = rateSlopes.survival[zone];
      const byExposure = rateSlopes.exposure[zone];
      for (let cell = 0; cell < cells; cell++) {
        const present = before[at + zone * cells + cell];
        bySurvival[cell] += present * byNumbers[cell];
        byExposure[cell] += present * byMean[cell];
        byNumbers[cell] = survival[cell] * byNumbers[cell] + exposure[cell] * byMean[cell];
      }
    }
  }
}
