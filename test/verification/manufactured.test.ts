import { expect, it, vi } from 'vitest';
import { builtInSchemes } from '../../src/transport/scheme.js';
import { Stepper } from '../../src/transport/stepper.js';
import { manufacturedChecks } from '../../src/verification/manufactured-checks.js';
import { Solver } from '../../src/verification/solver.js';

const times = (factor, values) => values.map((value) => value * factor);

/** The Stepper's method that prepares each operator, and its inputs with that operator's rates scaled. */
const FAULTS = {
  growth: ['lengthChange', (factor, growth, dispersion) => [times(factor, growth), dispersion]],
  dispersion: ['lengthChange', (factor, growth, dispersion) => [growth, times(factor, dispersion)]],
  movement: [
    'transfers',
    (factor, routes) => [routes.map((route) => ({ ...route, byCell: times(factor, route.byCell) }))],
  ],
  deaths: ['deaths', (factor, rates, into) => [rates.map((zone) => times(factor, zone)), into]],
};

function failuresOf(name, change = {}) {
  const scheme = { ...builtInSchemes().find((candidate) => candidate.name === name), ...change };
  return manufacturedChecks(new Solver(scheme)).flatMap(({ quantity, passed }) => (passed ? [] : quantity));
}

it.each([
  ['growth', 1.001, 'van-leer/heun/strang'],
  ['dispersion', 1.01, 'van-leer/heun/strang'],
  ['movement', 1.01, 'van-leer/heun/strang'],
  ['deaths', 1.001, 'van-leer/heun/strang'],
  ['growth', 1.01, 'upwind/euler/lie'],
  ['dispersion', 1.1, 'upwind/euler/lie'],
  ['movement', 1.3, 'upwind/euler/lie'],
  ['deaths', 1.02, 'upwind/euler/lie'],
])('fails with %s at %d times its rate, in %s', (operator, factor, scheme) => {
  expect(failuresOf(scheme)).toEqual([]);
  const [method, spoil] = FAULTS[operator];
  const sound = Stepper.prototype[method];
  vi.spyOn(Stepper.prototype, method).mockImplementation(function (...inputs) {
    return sound.apply(this, spoil(factor, ...inputs));
  });
  expect(failuresOf(scheme)).toContain('order');
});

it('fails a splitting that is symmetric in growth and dispersion alone', () => {
  const splitting = ['dispersion', 'growth', 'dispersion', 'movement', 'deaths'];
  expect(failuresOf('van-leer/heun/strang', { splitting })).toContain('order');
});
