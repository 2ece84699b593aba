import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { disperse } from '../../src/transport/dispersion-kernel.js';
import { grow } from '../../src/transport/growth-kernel.js';
import { shareAbove } from '../../src/transport/length-grid.js';
import { LIMITERS } from '../../src/transport/limiters.js';
import { move, transfersOf } from '../../src/transport/movement-kernel.js';
import { schemeOf, STEPPINGS } from '../../src/transport/scheme.js';
import { dispersionSubsteps, growthSubsteps } from '../../src/transport/substeps.js';
import { between, expectRelative } from '../support/helpers.js';
import { total } from './arbitraries.js';

const euler = (limiter) => schemeOf({ limiter, stepping: 'euler', splitting: 'lie' });
const filled = (length, value) => new Float64Array(length).fill(value);

function grown(limiter, start, rate, inflow = 0) {
  const numbers = Float64Array.from(start);
  const substeps = growthSubsteps(filled(start.length + 1, rate), 1, 1);
  grow(numbers, substeps, Float64Array.of(inflow), 0, euler(limiter), numbers.slice());
  return [...numbers];
}

describe('growth, by hand', () => {
  // Within [1, 2, 5, 1] the only slope is the second cell's: 1 by minmod and 2 x 1 x 3/4 by van Leer.
  it.each([
    ['upwind', 0.5, [0.5, 1.5, 3.5, 3.5]],
    ['minmod', 0.5, [0.5, 1.25, 3.75, 3.5]],
    ['van-leer', 0.5, [0.5, 1.125, 3.875, 3.5]],
    ['van-leer', -0.5, [1.625, 3.875, 3, 0.5]],
  ])('%s at a rate of %d', (limiter, rate, expected) => {
    grown(limiter, [1, 2, 5, 1], rate).forEach((value, cell) => expectRelative(value, expected[cell], 1e-14));
  });

  it('lets recruits in at the bottom even where nothing grows', () => {
    expect(grown('van-leer', [0, 0, 0], 0, 7)).toEqual([7, 0, 0]);
  });

  it('takes a grid larger than any before, then a small one', () => {
    expect(total([grown('van-leer', filled(50_001, 1), 0.5)])).toBe(50_001);
    expect(grown('upwind', [1, 0], 0.5)).toEqual([0.5, 0.5]);
  });
});

it('disperses by hand', () => {
  const numbers = Float64Array.of(8, 0, 4);
  disperse(numbers, dispersionSubsteps(filled(4, 1), 2, 1), euler('upwind'));
  expect([...numbers]).toEqual([6, 3, 3]);
});

it('keeps every slope within twice the smaller difference, to the last bit', () => {
  const size = between(-200, 20).map((power) => 10 ** power);
  fc.assert(
    fc.property(fc.constantFrom(...Object.values(LIMITERS)), size, size, ({ slope }, below, above) => {
      expect(slope(below, above)).toBeLessThanOrEqual(2 * Math.min(below, above));
      expect(slope(-below, -above)).toBeGreaterThanOrEqual(-2 * Math.min(below, above));
      expect(slope(below, -above)).toBe(0);
    }),
    { numRuns: 2000 },
  );
});

describe('substeps', () => {
  it('are the fewest within the limits', () => {
    expect(growthSubsteps(filled(5, 3), 2, 1).count).toBe(3);
    expect(growthSubsteps(filled(5, -3.1), 2, 1).count).toBe(4);
    expect(dispersionSubsteps(filled(5, 1), 0.5, 1).count).toBe(16);
    expect(dispersionSubsteps(filled(5, 0), 0.5, 1).count).toBe(0);
  });

  it('refuse a rate that is not a number', () => {
    expect(() => growthSubsteps(Float64Array.of(1, NaN, 1, 1), 1, 1)).toThrow('not a number');
  });
});

it('moves fish between non-adjacent zones only by way of the zone between', () => {
  const chain = [0, 1].map((from) => ({ from, to: from + 1, byCell: Float64Array.of(0.3, 0) }));
  const zones = [1, 0, 0, 0].map((fish) => filled(2, fish));
  move(
    zones,
    transfersOf(chain, 4, 2),
    zones.map((zone) => zone.slice()),
  );
  // The count of moves is Poisson, with a mean of 0.6.
  const shares = [Math.exp(-0.6), 0.6 * Math.exp(-0.6), 1 - 1.6 * Math.exp(-0.6), 0];
  zones.forEach(([small], zone) => expectRelative(small, shares[zone], 1e-13));
  expect(zones.map(([, large]) => large)).toEqual([1, 0, 0, 0]);
});

it('cuts a cell in proportion', () => {
  expect([...shareAbove({ from: 10, width: 4, cells: 3 }, 15)]).toEqual([0, 0.75, 1]);
});

it('gives the same numbers and trail without WebAssembly', async () => {
  const kernels = async () => {
    vi.resetModules();
    const modules = ['growth-kernel', 'dispersion-kernel', 'scheme', 'trail'];
    const loaded = await Promise.all(modules.map((name) => import(`../../src/transport/${name}.ts`)));
    const own = Object.assign({}, ...loaded);
    return (start, rates, settings) => {
      const [numbers, trail, scheme] = [Float64Array.from(start), new own.Trail(), own.schemeOf(settings)];
      // Nothing crosses the two ends.
      const faces = (scale) => Float64Array.from([0, ...rates.slice(1, start.length).map(scale), 0]);
      own.grow(
        numbers,
        growthSubsteps(faces(Number), 1, 1),
        Float64Array.of(3),
        0,
        scheme,
        numbers.slice(),
        trail,
      );
      own.disperse(numbers, dispersionSubsteps(faces(Math.abs), 1, 1), scheme, trail);
      return [numbers, trail.values];
    };
  };
  const settingsOf = (limiter, stepping) => ({ limiter, stepping, splitting: 'lie' });
  const paired = await kernels();
  paired([1, 1], [1, 1], settingsOf('upwind', 'euler'));
  const plain = await kernels();
  const refuse = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function () {
    throw new RangeError('could not allocate memory');
  });
  onTestFinished(() => refuse.mockRestore());
  fc.assert(
    fc.property(
      fc.array(between(0, 100), { minLength: 2, maxLength: 9 }),
      fc.array(between(-1, 2), { minLength: 9, maxLength: 9 }),
      fc.constantFrom(...Object.keys(LIMITERS)),
      fc.constantFrom(...Object.keys(STEPPINGS)),
      (start, rates, limiter, stepping) => {
        const settings = settingsOf(limiter, stepping);
        expect(plain(start, rates, settings)).toEqual(paired(start, rates, settings));
      },
    ),
  );
  expect(refuse).toHaveBeenCalledOnce();
});
