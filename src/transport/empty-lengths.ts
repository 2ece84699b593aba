// F at a length weights the zones by their fish. A length without fish would be weighted as the whole stock is, and
// could set the largest F by how far the grid reaches. So each length gets a trace, spread as the length below is.
import type { Field } from './stepper.js';

/** As a share of the stock: far above rounding, and far below any fish that matter. */
const TRACE = 1e-8;
const NO_FISH = 1e-200;

/** filled[z, l] = n[z, l] + trace x filled[z, l - 1]/(its sum over zones) */
export function fillEmptyLengths(numbers: Field, filled: Field): void {
  const trace = traceOf(numbers);
  numbers.forEach((own, zone) => {
    filled[zone].set(own);
  });
  for (let cell = 1; cell < numbers[0].length; cell++) {
    const below = overZones(filled, cell - 1);
    if (below < NO_FISH) continue;
    for (let zone = 0; zone < filled.length; zone++)
      filled[zone][cell] += trace * (filled[zone][cell - 1] / below);
  }
}

/** Turns slopes by the filled numbers into those by the numbers, in place. */
export function fillingAdjoint(numbers: Field, filled: Field, slopes: Field): void {
  const trace = traceOf(numbers);
  let byTrace = 0;
  for (let cell = numbers[0].length - 1; cell > 0; cell--) {
    const below = overZones(filled, cell - 1);
    if (below < NO_FISH) continue;
    const mean = slopes.reduce((sum, own, zone) => sum + (own[cell] * filled[zone][cell - 1]) / below, 0);
    for (const own of slopes) own[cell - 1] += (trace / below) * (own[cell] - mean);
    byTrace += mean;
  }
  for (const own of slopes) for (let cell = 0; cell < own.length; cell++) own[cell] += TRACE * byTrace;
}

function traceOf(numbers: Field): number {
  let total = 0;
  for (let cell = 0; cell < numbers[0].length; cell++) total += overZones(numbers, cell);
  return TRACE * total;
}

function overZones(field: Field, cell: number): number {
  let total = 0;
  for (let zone = 0; zone < field.length; zone++) total += field[zone][cell];
  return total;
}
