import { appendFileSync, readFileSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { referencePoints, simulate, verify } from '../../dist/index.js';
import { contentsOf, rowsOf, seatrial } from '../support/cli.js';
import { expectRelative, scratchFolder } from '../support/helpers.js';
import { EXAMPLES } from './support.js';

const example = (name) => join(EXAMPLES, `${name}-scheme.js`);
const BASE = { name: 'mine', order: 1, splitting: 'lie' };
const UPWIND = 'flux: ({ courant, below, above }) => courant * (courant > 0 ? below : above)';
const moduleOf = (parts) => `export default { ...${JSON.stringify(BASE)}, ${parts} };`;
const studyOf = (scheme, more = {}) => ({
  operatingModel: { preset: 'dorado', history: { years: 5 }, scheme },
  ...more,
});
const withModule = (parts, more) => {
  const module = join(scratchFolder({ 'mine.mjs': moduleOf(parts) }), 'mine.mjs');
  return studyOf({ module }, more);
};

describe('verify', () => {
  it('finds Lax-Wendroff second order, and reports its ripples in place of failing them', () => {
    const folder = scratchFolder();
    const { status, stdout } = seatrial(
      folder,
      'verify',
      '--scheme',
      example('lax-wendroff'),
      '--out',
      'out',
    );
    expect(status).toBe(0);
    expect(stdout).toMatch(/waived\. On a block of fish the overshoot is\s+2\d\.\d%/);
    const row = (name) => rowsOf(folder, 'out/checks.csv').find(({ quantity }) => quantity === name);
    expect(Number(row('order').value)).toBeCloseTo(2, 1);
    expect(row('lowest density')).toMatchObject({ waived: 'true', at_least: '' });
    expect(Number(row('lowest density').value)).toBeLessThan(0);
  });

  it('fails Lax-Wendroff if it claims to be positive, and passes the whole step', async () => {
    const { default: own } = await import(example('lax-wendroff'));
    const { schemes } = await verify({ schemes: [{ ...own, positive: true }, example('semi-lagrangian')] });
    expect(schemes.map(({ failures }) => failures)).toEqual([['lowest density'], []]);
  });

  it('gives a flux its four cells, and a whole step its Courant numbers', async () => {
    const { pluggedScheme } = await import('../../dist/plugins/plugged-scheme.js');
    const seen = [];
    const step = (part, rate) => {
      const { prepare, apply } = pluggedScheme({ ...BASE, ...part }).growth;
      const numbers = Float64Array.of(1, 2, 3, 4);
      apply(numbers, prepare(new Float64Array(5).fill(rate), 2, 0.5), 7);
      return [...numbers];
    };
    expect(step({ flux: (face) => seen.push(Object.values(face)) / 4 }, -1)).toEqual([
      7.75, 1.75, 2.75, 4.75,
    ]);
    expect(seen).toEqual([
      [-0.25, 1, 1, 2, 3],
      [-0.25, 1, 2, 3, 4],
      [-0.25, 2, 3, 4, 4],
    ]);
    expect(step({ grow: (_, { courants, inflow }) => [...courants.slice(0, 3), inflow] }, 12)).toEqual([
      0, 3, 3, 7,
    ]);
    expect(step({ grow: (numbers) => void numbers.reverse() }, 1)).toEqual([4, 3, 2, 1]);
  });

  it.each([
    [{}, 'limiter, flux'],
    [{ flux: () => 0, limiter: 'minmod' }, 'limiter, flux'],
    [{ flux: 1 }, 'flux: expected a function'],
    [{ flux: () => '0' }, /scheme "mine": flux\(.*\) returned string; expected a finite number/],
    [{ flux: () => NaN }, 'returned NaN'],
    [{ flux: () => Math.random() }, 'flux threw: it called Math.random'],
    [{ grow: () => [1] }, 'grow returned 1 numbers; expected 250'],
    [{ grow: () => 5 }, 'grow returned 5; expected nothing, an array or a Float64Array'],
    [{ grow: async () => {} }, 'grow returned a promise'],
    [{ grow: (numbers) => void (numbers[3] = Infinity) }, 'grow gave Infinity at index 3'],
  ])('refuses %o', async (part, message) => {
    await expect(verify({ schemes: [{ ...BASE, ...part }] })).rejects.toThrow(message);
  });
});

describe('a study', () => {
  it('gives the same bytes on one worker and two, with the hash and the notices', () => {
    const folder = scratchFolder();
    for (const workers of ['1', '2']) {
      const flags = ['--replicates', '3', '--no-report', '--workers', workers, '--out', workers];
      const run = seatrial(folder, 'run', join(EXAMPLES, 'own-scheme.yaml'), ...flags);
      expect(run.status, run.stderr).toBe(0);
    }
    const files = contentsOf(join(folder, '1'));
    expect(contentsOf(join(folder, '2'))).toEqual(files);
    expect(rowsOf(folder, '1/failures.csv')).toEqual([]);
    expect(files['manifest.json']).toContain(
      createHash('sha256')
        .update(readFileSync(example('koren')))
        .digest('hex'),
    );
    const notices = rowsOf(folder, '1/notices.csv').filter(({ notice }) => notice.includes('negative'));
    expect(new Set(notices.map(({ scenario }) => scenario))).toEqual(new Set(['3']));
    expect(files['notices.csv']).toMatch(/is not positive/);
    expect(files['notices.csv']).toMatch(/left up to \d+ of \d+ cells negative/);
  });

  it('replays, and notices an edit', () => {
    const study = studyOf(
      { module: './mine.mjs' },
      { estimators: { 'pella-tomlinson': {} }, observation: { indices: { longline: { cv: 0.1 } } } },
    );
    const folder = scratchFolder({ 'mine.mjs': moduleOf(UPWIND), 'study.json': JSON.stringify(study) });
    expect(
      seatrial(folder, 'run', 'study.json', '--replicates', '1', '--no-report', '--out', 'out').status,
    ).toBe(0);
    appendFileSync(join(folder, 'mine.mjs'), '// edited\n');
    const { status, stderr } = seatrial(join(folder, 'out'), 'replay', '.', '--replicate', '1');
    expect(status).toBe(0);
    expect(stderr).toMatch(/The folder was run with .*scheme.sha256 = /);
    expect(stderr).not.toMatch(/differs/);
  });

  it('gets from a module what the same built-in scheme gives, in any number of steps', () => {
    const study = withModule("limiter: 'minmod'");
    const [own] = referencePoints(study, { set: { 'operatingModel.scheme.stepsPerMonth': 2 } });
    const [builtIn] = referencePoints(studyOf({ limiter: 'minmod', splitting: 'lie', stepsPerMonth: 2 }));
    expect(own).toEqual(builtIn);
  });

  it('keeps negative cells out of F where there are zones', () => {
    const [own, builtIn] = [{ module: example('lax-wendroff') }, { splitting: 'strang' }].map(
      (scheme) => referencePoints({ operatingModel: { preset: 'bigeye', scheme } })[0],
    );
    for (const key of ['msy', 'fmsy', 'bmsy', 'K']) expectRelative(own[key], builtIn[key], 0.02);
  });

  it.each([
    ['grow(numbers, { inflow }) { numbers[0] += 0.999 * inflow; }', 'a growth step lost fish'],
    [
      'flux: ({ courant, below, above }) => courant * (below + above) / 2',
      'a growth step left a negative number',
    ],
    ['limiter: { slope: () => NaN }', 'a growth step gave numbers that are not finite'],
    ["flux() { throw new Error('oops'); }", 'flux threw: oops'],
  ])('fails with %s', (parts, message) => {
    expect(() => simulate(withModule(parts), { replicate: 1 })).toThrow(`mine.mjs: ${message}`);
  });

  it.each([
    ['limiter', 'minmod'],
    ['stepping', 'euler'],
    ['splitting', 'lie'],
  ])('refuses %s beside a module', (key, value) => {
    expect(() => referencePoints(studyOf({ module: example('koren'), [key]: value }))).toThrow(
      `give module or ${key}, not both`,
    );
  });

  it('gives the FASST estimator a built-in scheme, and says so', () => {
    const observation = { catch: { monthly: true }, effort: { monthly: true } };
    const study = withModule(UPWIND, { observation, estimators: { fasst: { recruitment: { length: 20 } } } });
    const { estimators, notices } = simulate(study, { replicate: 1 });
    expect(estimators[0].settings.scheme).toEqual({
      limiter: 'van-leer',
      stepping: 'heun',
      splitting: 'strang',
    });
    expect(notices.join()).toMatch(
      /cannot differentiate the scheme in .*mine.mjs, so it uses van-leer\/heun\/strang/,
    );
  });

  it.each([
    ['verify', '--scheme', 'mine.mjs'],
    ['reference-points', 'study.json'],
  ])('ends a hang under %s at the time limit', (...words) => {
    const folder = scratchFolder({
      'mine.mjs': moduleOf('flux() { for (;;); }'),
      'study.json': JSON.stringify(studyOf({ module: './mine.mjs' })),
    });
    const { status, stderr } = seatrial(folder, ...words, '--timeout', '1');
    expect(status).toBe(2);
    expect(stderr).toContain('mine.mjs: it took more than the limit of 1 s');
  });
});
