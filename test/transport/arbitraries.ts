import fc from 'fast-check';
import example from '../../examples/monotonised-central-scheme.js';
import { builtInSchemes } from '../../src/transport/scheme.js';
import { Stepper } from '../../src/transport/stepper.js';
import { pluggedScheme } from '../../src/plugins/plugged-scheme.js';
import { between } from '../support/helpers.js';

export const total = (field) => field.reduce((all, zone) => zone.reduce((sum, value) => sum + value, all), 0);
export const lowest = (field) => Math.min(...field.flatMap((zone) => [...zone]));
export const copyOf = (field) => field.map((zone) => zone.slice());

const listOf = (length, value) => fc.array(value, { minLength: length, maxLength: length });
const arrayOf = (length, value) => listOf(length, value).map((values) => Float64Array.from(values));
const sometimesZero = (value) =>
  fc.oneof({ arbitrary: fc.constant(0), weight: 1 }, { arbitrary: value, weight: 2 });

/** Empty cells beside ordinary and minute ones, where rounding in a limiter shows. */
const fish = fc.oneof(
  fc.constant(0),
  between(0, 1000),
  between(-60, 3).map((power) => 10 ** power),
);

/** Any zones, grid, rates and scheme. Growth changes sign at will. */
export const problems = fc
  .tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 2, max: 17 }))
  .chain(([zones, cells]) => {
    const zone = fc.nat(zones - 1);
    return fc.record({
      scheme: fc.constantFrom(...builtInSchemes(), pluggedScheme(example)),
      grid: fc.record({ from: between(0, 10), width: between(0.5, 5), cells: fc.constant(cells) }),
      duration: between(0.05, 2),
      zones: listOf(
        zones,
        fc.record({
          numbers: arrayOf(cells, fish),
          growth: arrayOf(cells + 1, sometimesZero(between(-6, 6))),
          dispersion: arrayOf(cells + 1, sometimesZero(between(0, 4))),
          mortality: arrayOf(cells, sometimesZero(between(0, 5))),
          recruits: sometimesZero(between(0, 500)),
        }),
      ),
      routes: fc
        .array(fc.record({ from: zone, to: zone, byCell: arrayOf(cells, sometimesZero(between(0, 8))) }))
        .map((routes) => routes.filter(({ from, to }) => from !== to)),
    });
  });

export function prepared({ scheme, grid, duration, zones, routes }) {
  const stepper = new Stepper(scheme, grid, zones.length, duration);
  return {
    stepper,
    numbers: zones.map(({ numbers }) => numbers.slice()),
    transport: {
      zones: zones.map(({ growth, dispersion }) => stepper.lengthChange(growth, dispersion)),
      transfers: stepper.transfers(routes),
    },
    deaths: stepper.deaths(zones.map(({ mortality }) => mortality)),
    recruits: Float64Array.from(zones, ({ recruits }) => recruits),
    mean: stepper.newField(),
  };
}

export function stepped(problem) {
  const { stepper, numbers, transport, deaths, recruits, mean } = prepared(problem);
  stepper.step(numbers, transport, deaths, recruits, mean);
  return { numbers, mean };
}
