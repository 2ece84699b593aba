import { expect, it } from 'vitest';
import semiLagrangian from '../../examples/semi-lagrangian-scheme.js';
import { pluggedScheme } from '../../src/plugins/plugged-scheme.js';
import { verifyScheme } from '../../src/verification/verify-scheme.js';

const failuresOf = (definition) => verifyScheme(pluggedScheme(definition)).failures;

it('catches a whole step that goes wrong only at large Courant numbers', () => {
  const grow = (numbers, { courants, inflow }) =>
    semiLagrangian.grow(numbers, { courants: courants.map((courant) => Math.min(2, courant)), inflow });
  expect(failuresOf({ ...semiLagrangian, grow })).toEqual(['long steps: mean']);
});

it('catches a flux that ignores negative growth', () => {
  const flux = ({ courant, below }) => Math.max(0, courant) * below;
  expect(failuresOf({ name: 'upwards', order: 1, splitting: 'strang', flux })).toEqual(['above Linf: mean']);
});

it('passes implicit upwinding, but not with growth 5% fast', () => {
  // Fish flow towards Linf from both sides, so one sweep from each end solves for all.
  const implicit = (speed) => ({
    name: 'implicit',
    order: 1,
    splitting: 'strang',
    grow(numbers, { courants, inflow }) {
      const up = courants.map((courant) => speed * Math.max(0, courant));
      const down = courants.map((courant) => speed * Math.max(0, -courant));
      const turn = Math.max(
        0,
        courants.findLastIndex((courant) => courant > 0),
      );
      const solve = (cell) => {
        const entering =
          (cell === 0 ? inflow : up[cell] * numbers[cell - 1]) + down[cell + 1] * (numbers[cell + 1] ?? 0);
        numbers[cell] = (numbers[cell] + entering) / (1 + up[cell + 1] + down[cell]);
      };
      for (let cell = 0; cell < turn; cell++) solve(cell);
      for (let cell = numbers.length - 1; cell >= turn; cell--) solve(cell);
    },
  });
  expect(failuresOf(implicit(1))).toEqual([]);
  expect(failuresOf(implicit(1.05))).toContain('Ornstein-Uhlenbeck: mean');
});
