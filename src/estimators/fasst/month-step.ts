// A month of the operating model's own Stepper, as a tape operation.
import { cross, range } from 'd3-array';
import type { Tape, Variable } from '../../numerics/tape.js';
import type { Deaths } from '../../transport/death-kernel.js';
import { StepAdjoint } from '../../transport/step-adjoint.js';
import { fieldOf, type Stepper, type Transport } from '../../transport/stepper.js';
import type { MonthlyTransport } from './rates.js';

type Side = 'value' | 'adjoint';

/** What a month's Z does to the fish, and the slopes by that. */
export type MonthlyDeaths = Readonly<Record<Side, Deaths>>;

/** Fields are flat: one zone's cells, then the next's. */
export interface Stepped {
  readonly end: Variable;
  /** Over the month. F over the month times these is the catch. */
  readonly mean: Variable;
}

export interface MonthStepper {
  /** From Z over the month. */
  deaths(totalMortality: Variable): MonthlyDeaths;
  /** Takes a group of fish through a month, counted from any January. */
  step(time: number, start: Variable, deaths: MonthlyDeaths, recruits?: Variable): Stepped;
}

/** Below this Z, the exposure's slope is taken from its series. */
const SMALL_MORTALITY = 1e-5;

export function monthStepper(
  tape: Tape,
  stepper: Stepper,
  months: readonly MonthlyTransport[],
): MonthStepper {
  const {
    zones,
    grid: { cells },
  } = stepper;
  const size = zones * cells;
  const transports = months.map((month) => ({
    value: transportOf(month, stepper, 'value'),
    adjoint: transportOf(month, stepper, 'adjoint'),
  }));
  const stepAdjoint = new StepAdjoint(stepper);
  const [numbers, means, slopes] = range(3).map(() => new Float64Array(size));
  const [numbersField, meansField, slopesField] = [numbers, means, slopes].map((flat) =>
    fieldOf(zones, cells, flat),
  );
  const noRecruits = tape.constant(new Float64Array(zones));
  return {
    deaths: (totalMortality) => deathsOf(tape, stepper, totalMortality),
    step(time, start, deaths, recruits = noRecruits) {
      const transport = transports[calendarMonth(time)];
      const [rates, rateSlopes] = (['value', 'adjoint'] as const).map((side) => ({
        transport: transport[side],
        deaths: deaths[side],
        recruits: recruits[side],
      }));
      const [end, mean] = tape.record([size, size], (end, mean) => ({
        forward() {
          numbers.set(start.value);
          means.fill(0);
          stepper.step(numbersField, rates.transport, rates.deaths, rates.recruits, meansField);
          end.value.set(numbers);
          mean.value.set(means);
        },
        backward() {
          numbers.set(start.value);
          slopes.set(end.adjoint);
          means.set(mean.adjoint);
          stepAdjoint.retrace(numbersField, rates, slopesField, meansField, rateSlopes);
          const { adjoint } = start;
          for (let at = 0; at < size; at++) adjoint[at] += slopes[at];
        },
      }));
      return { end, mean };
    },
  };
}

/** From 0, for times before the first January too. */
export function calendarMonth(time: number): number {
  return ((time % 12) + 12) % 12;
}

function transportOf({ zones, transfers }: MonthlyTransport, stepper: Stepper, side: Side): Transport {
  const { cells } = stepper.grid;
  return {
    zones: zones.map(({ growth, dispersion }) => ({
      growth: { count: growth.count, weights: growth.weights[side] },
      dispersion: { count: dispersion.count, weights: dispersion.weights[side] },
    })),
    transfers: transfers
      ? cross(range(zones.length), range(zones.length), (from, to) => {
          const first = (from * zones.length + to) * cells;
          return { from, to, byCell: transfers[side].subarray(first, first + cells) };
        })
      : [],
  };
}

/** survival = exp(-Z/p) and exposure = (1 - survival)/Z, where deaths act p times a month. */
function deathsOf(tape: Tape, stepper: Stepper, mortality: Variable): MonthlyDeaths {
  const {
    zones,
    grid,
    parts: { deaths: parts },
  } = stepper;
  const size = mortality.value.length;
  const viewOf = (survival: Variable, exposure: Variable, side: Side): Deaths => ({
    survival: fieldOf(zones, grid.cells, survival[side]),
    exposure: fieldOf(zones, grid.cells, exposure[side]),
  });
  const [survival, exposure] = tape.record([size, size], (survival, exposure) => {
    const [field, deaths] = [
      fieldOf(zones, grid.cells, mortality.value),
      viewOf(survival, exposure, 'value'),
    ];
    return {
      forward() {
        stepper.deaths(field, deaths);
      },
      backward() {
        for (let at = 0; at < size; at++) {
          const total = mortality.value[at];
          const dying = survival.value[at] / parts;
          const byExposure =
            total < SMALL_MORTALITY
              ? (total / (3 * parts) - 0.5) / (parts * parts)
              : (dying - exposure.value[at]) / total;
          mortality.adjoint[at] += exposure.adjoint[at] * byExposure - survival.adjoint[at] * dying;
        }
      },
    };
  });
  return { value: viewOf(survival, exposure, 'value'), adjoint: viewOf(survival, exposure, 'adjoint') };
}
