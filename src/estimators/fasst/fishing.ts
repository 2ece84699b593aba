// F at length is intensity x selectivity, and the catch is F x mean numbers. These operations carry the bulk of the data.
import type { Tape, Variable } from '../../numerics/tape.js';
import type { Stratum } from './effort.js';
import type { Fleet } from './fleets.js';
import type { Band } from './operations.js';

/** A stratum's F, and where its zone starts in a field. */
export interface Gear {
  readonly intensity: Variable;
  readonly index: number;
  readonly selectivity: Variable;
  readonly offset: number;
}

/** A gear at work on a group's mean numbers. */
export interface Haul {
  readonly gear: Gear;
  readonly mean: Variable;
}

export function gearOf(
  fleets: readonly Pick<Fleet, 'intensity' | 'selectivity'>[],
  { fleet, index, time, zone }: Stratum,
): Gear {
  const selectivity = fleets[fleet].selectivity[Math.floor(time / 12)];
  return { intensity: fleets[fleet].intensity, index, selectivity, offset: zone * selectivity.value.length };
}

/** Z over a month, by zone and cell: M, which is a field too, and every gear's F. */
export function totalMortality(tape: Tape, natural: Variable, gears: readonly Gear[]): Variable {
  return tape.record([natural.value.length], ({ value, adjoint }) => ({
    forward() {
      value.set(natural.value);
      for (const { intensity, index, selectivity, offset } of gears) {
        const level = intensity.value[index];
        const selected = selectivity.value;
        for (let cell = 0; cell < selected.length; cell++) value[offset + cell] += level * selected[cell];
      }
    },
    backward() {
      for (let at = 0; at < adjoint.length; at++) natural.adjoint[at] += adjoint[at];
      for (const { intensity, index, selectivity, offset } of gears) {
        const level = intensity.value[index];
        const { value: selected, adjoint: bySelected } = selectivity;
        let byLevel = 0;
        for (let cell = 0; cell < selected.length; cell++) {
          byLevel += adjoint[offset + cell] * selected[cell];
          bySelected[cell] += adjoint[offset + cell] * level;
        }
        intensity.adjoint[index] += byLevel;
      }
    },
  }))[0];
}

/** The numbers that some hauls catch together, by cell. */
export function catchByCell(tape: Tape, hauls: readonly Haul[]): Variable {
  return tape.record([hauls[0].gear.selectivity.value.length], ({ value, adjoint }) => ({
    forward() {
      value.fill(0);
      for (const { gear, mean } of hauls) {
        const level = gear.intensity.value[gear.index];
        const { offset } = gear;
        const selected = gear.selectivity.value;
        const present = mean.value;
        for (let cell = 0; cell < value.length; cell++)
          value[cell] += level * selected[cell] * present[offset + cell];
      }
    },
    backward() {
      for (const { gear, mean } of hauls) {
        const level = gear.intensity.value[gear.index];
        const { offset } = gear;
        const { value: selected, adjoint: bySelected } = gear.selectivity;
        const { value: present, adjoint: byPresent } = mean;
        let byLevel = 0;
        for (let cell = 0; cell < value.length; cell++) {
          const byRate = adjoint[cell] * present[offset + cell];
          byLevel += byRate * selected[cell];
          bySelected[cell] += byRate * level;
          byPresent[offset + cell] += adjoint[cell] * level * selected[cell];
        }
        gear.intensity.adjoint[gear.index] += byLevel;
      }
    },
  }))[0];
}

/** For each row, its hauls' catch summed over some cells with weights. */
export function catchTotals(tape: Tape, rows: readonly { hauls: readonly Haul[]; cells: Band }[]): Variable {
  const parts = rows.flatMap(({ hauls, cells }, row) =>
    hauls.map(({ gear, mean }) => ({ row, gear, mean, cells })),
  );
  return tape.record([rows.length], ({ value, adjoint }) => ({
    forward() {
      value.fill(0);
      for (const { row, gear, mean, cells } of parts) {
        const { first, weights } = cells;
        const offset = gear.offset + first;
        const selected = gear.selectivity.value;
        const present = mean.value;
        let total = 0;
        for (let i = 0; i < weights.length; i++)
          total += weights[i] * selected[first + i] * present[offset + i];
        value[row] += gear.intensity.value[gear.index] * total;
      }
    },
    backward() {
      for (const { row, gear, mean, cells } of parts) {
        const { first, weights } = cells;
        const offset = gear.offset + first;
        const { value: selected, adjoint: bySelected } = gear.selectivity;
        const { value: present, adjoint: byPresent } = mean;
        const byTotal = adjoint[row] * gear.intensity.value[gear.index];
        let total = 0;
        for (let i = 0; i < weights.length; i++) {
          const seen = weights[i] * present[offset + i];
          total += seen * selected[first + i];
          bySelected[first + i] += byTotal * seen;
          byPresent[offset + i] += byTotal * weights[i] * selected[first + i];
        }
        gear.intensity.adjoint[gear.index] += adjoint[row] * total;
      }
    },
  }))[0];
}
