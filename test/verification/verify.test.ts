import { join, resolve } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { verify } from '../../src/jobs/verify.js';
import { Stepper } from '../../src/transport/stepper.js';
import { contentsOf, rowsOf, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';

const EXAMPLE = resolve(import.meta.dirname, '../../examples/monotonised-central-scheme.js');
const SOUND = { name: 'mine', order: 2, limiter: 'van-leer', stages: 'heun', splitting: 'strang' };

const failuresOf = async (scheme) => (await verify({ schemes: [scheme] })).schemes[0].failures;

it('passes all twelve built-in schemes', async () => {
  const { passed, schemes } = await verify();
  expect(passed).toBe(true);
  expect(schemes).toHaveLength(12);
  const second = schemes.filter(({ statedOrder }) => statedOrder === 2);
  expect(second.map(({ name }) => name)).toEqual(['minmod/heun/strang', 'van-leer/heun/strang']);
  for (const { statedOrder, observedOrder } of schemes)
    expect(observedOrder).toBeGreaterThanOrEqual(statedOrder === 2 ? 1.9 : 0.85);
});

describe('a fault in the solver is caught', () => {
  const times = (factor, values) => values.map((value) => value * factor);
  it.each([
    [
      'growth 0.1% fast',
      'van-leer/heun/strang',
      'lengthChange',
      (g, d) => [times(1.001, g), d],
      'growth by age: mean',
    ],
    [
      'growth 1% fast',
      'upwind/euler/lie',
      'lengthChange',
      (g, d) => [times(1.01, g), d],
      'Ornstein-Uhlenbeck: mean',
    ],
    [
      'dispersion 2% high',
      'van-leer/heun/strang',
      'lengthChange',
      (g, d) => [g, times(1.02, d)],
      'D = u gamma + v: variance',
    ],
    [
      'deaths a millionth high',
      'upwind/euler/lie',
      'deaths',
      (z) => [z.map((zone) => times(1 + 1e-6, zone))],
      'mass balance',
    ],
    ['a route missing', 'upwind/euler/lie', 'transfers', (routes) => [routes.slice(1)], 'two zones: zone 1'],
  ])('%s, in %s', async (_, scheme, method, spoil, failure) => {
    const sound = Stepper.prototype[method];
    const spy = vi.spyOn(Stepper.prototype, method).mockImplementation(function (...inputs) {
      return sound.apply(this, spoil(...inputs));
    });
    onTestFinished(() => spy.mockRestore());
    expect(await failuresOf(scheme)).toContain(failure);
  });
});

describe('a plugged-in scheme', () => {
  it('may put its operators in any order', async () => {
    const splitting = ['growth', 'deaths', 'dispersion', 'movement', 'dispersion', 'deaths', 'growth'];
    expect(await failuresOf({ ...SOUND, splitting })).toEqual([]);
    expect(await failuresOf({ ...SOUND, order: 1, splitting: splitting.slice(3) })).toEqual([]);
  });

  it('fails with stages that do not add up to one step', async () => {
    expect(await failuresOf({ ...SOUND, order: 1, stages: [0, 0.4] })).toContain('order');
  });

  it.each([
    [{ order: undefined }, 'scheme 1: order: missing'],
    [{ limiter: 'superbee' }, 'limiter: expected "upwind", "minmod", "van-leer" or { slope(below, above) }'],
    [{ limiter: () => 0 }, 'limiter: expected'],
    [{ stages: [0, 1] }, 'stages.1: expected a number below 1, got 1'],
    [{ stages: 'rk4' }, 'stages: expected "euler", "heun" or a list, got "rk4"'],
    [
      { splitting: ['growth', 'deaths'] },
      'expected each of growth, dispersion, movement, deaths at least once',
    ],
    [{ limitter: 'minmod' }, 'Did you mean "limiter"?'],
    [{ limiter: { slope() {} } }, 'returned undefined; expected a number'],
    [{ limiter: { slope: (below) => below.size.cm } }, 'threw: '],
  ])('is refused with %o', async (change, message) => {
    await expect(verify({ schemes: [{ ...SOUND, ...change }] })).rejects.toThrow(message);
  });

  it('needs a name of its own, in a list that is not empty', async () => {
    await expect(verify({ schemes: [SOUND, SOUND] })).rejects.toThrow('two schemes are called "mine"');
    await expect(verify({ schemes: [] })).rejects.toThrow('at least one');
  });
});

describe('seatrial verify', () => {
  const withModule = (source, ...flags) => {
    const folder = scratchFolder({ 'mine.mjs': source });
    return { folder, ...seatrial(folder, 'verify', '--scheme', 'mine.mjs', ...flags) };
  };
  const changed = (change) => `export default { ...${JSON.stringify(SOUND)}, ${change} };`;

  it('passes the example, and writes tables, figures and a page', () => {
    const folder = scratchFolder();
    const { status, stdout } = seatrial(
      folder,
      'verify',
      '--scheme',
      EXAMPLE,
      '--scheme',
      'upwind/euler/lie',
      '--out',
      'out',
    );
    expect(status).toBe(0);
    expect(stdout).toMatch(/0\.25 +0\.0221\d +0\.0147\d +95\.\d\d +100\.93/);
    expect(stdout).toContain('Verified: 2 of 2 schemes');
    expect(Object.keys(contentsOf(join(folder, 'out'))).sort()).toEqual([
      '.seatrial-files.json',
      'checks.csv',
      'convergence.csv',
      'figures/convergence.svg',
      'figures/selective-fishing.svg',
      'report.html',
    ]);
    expect(new Set(rowsOf(folder, 'out/checks.csv').map(({ passed }) => passed))).toEqual(new Set(['true']));
  });

  it('exits 1 when an order is overstated', () => {
    const { status, stdout } = withModule(changed("splitting: 'lie'"));
    expect(status).toBe(1);
    expect(stdout).toContain('mine: the observed order is 1.824, and a stated order of 2 needs 1.9.');
  });

  it('exits 1 when a limiter breaks positivity', () => {
    const { status, stdout } = withModule(changed('limiter: { slope: (a, b) => (a + b) / 2 }'), '--json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout).schemes[0].failures).toEqual(['lowest density']);
  });

  it('exits 1 when a limiter gives NaN, and still reports', () => {
    const { status, folder } = withModule(
      changed('limiter: { slope: (a, b) => (2 * a * b) / (a + b) }'),
      '--out',
      'out',
    );
    expect(status).toBe(1);
    const own = rowsOf(folder, 'out/checks.csv').filter(({ scheme }) => scheme === 'mine');
    const spoilt = own.filter(({ value }) => value === '');
    expect(spoilt.map(({ quantity }) => quantity)).toEqual(
      expect.arrayContaining(['order', 'mass balance', 'lowest density', 'L1']),
    );
    expect(new Set(spoilt.map(({ passed }) => passed))).toEqual(new Set(['false']));
  });

  it.each([
    ['export const scheme = {};', 'mine.mjs: expected a scheme as its default export'],
    ['export default {', 'mine.mjs: cannot be loaded'],
    [changed('order: 1.5'), 'mine.mjs: order: expected a whole number, got 1.5'],
  ])('exits 2 on %s', (source, message) => {
    const { status, stderr } = withModule(source);
    expect(status).toBe(2);
    expect(stderr).toContain(message);
  });

  it('names what it cannot find', async () => {
    await expect(verify({ schemes: ['vanleer/heun/lie'] })).rejects.toThrow(
      'Did you mean "van-leer/heun/lie"?',
    );
    await expect(verify({ schemes: ['absent.js'] })).rejects.toThrow('absent.js: no such file');
  });
});
