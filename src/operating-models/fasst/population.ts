import { type Field, fieldOf } from '../../transport/stepper.js';
import type { AgeClasses, Layout } from './layout.js';

/** Numbers by age class, zone and length cell. */
export class Population {
  readonly flat: Float64Array;
  readonly byClass: readonly Field[];
  private readonly classSize: number;

  constructor(
    { grid, zones }: Layout,
    readonly classes: AgeClasses,
  ) {
    const size = (this.classSize = zones.length * grid.cells);
    this.flat = new Float64Array(classes.count * size);
    this.byClass = Array.from({ length: classes.count }, (_, ageClass) =>
      fieldOf(zones.length, grid.cells, this.flat.subarray(ageClass * size)),
    );
  }

  /** At the start of a month (from 0): if it is time, moves each class up and empties the first. */
  age(month: number): void {
    const { flat, classSize, classes } = this;
    if (classes.count === 1 || month % classes.months !== 0) return;
    const plus = flat.length - classSize;
    for (let index = plus; index < flat.length; index++) flat[index] += flat[index - classSize];
    flat.copyWithin(classSize, 0, plus - classSize);
    flat.fill(0, 0, classSize);
  }

  /** Summed over ages and zones. */
  atLength(): Float64Array {
    const { flat, byClass } = this;
    const cells = byClass[0][0].length;
    const numbers = new Float64Array(cells);
    for (let offset = 0; offset < flat.length; offset += cells) {
      for (let cell = 0; cell < cells; cell++) numbers[cell] += flat[offset + cell];
    }
    return numbers;
  }
}

export function clear(field: Field): void {
  for (let zone = 0; zone < field.length; zone++) field[zone].fill(0);
}

export function addTo(target: Field, source: Field): void {
  for (let zone = 0; zone < target.length; zone++) {
    const to = target[zone];
    const from = source[zone];
    for (let cell = 0; cell < to.length; cell++) to[cell] += from[cell];
  }
}
