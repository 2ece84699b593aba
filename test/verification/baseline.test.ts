import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { DOMParser } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { compare, compareVerifications, verify } from '../../dist/index.js';
import { contentsOf, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';

const example = (name) => resolve(import.meta.dirname, `../../examples/${name}-scheme.js`);
const RELEASED = resolve(import.meta.dirname, '../fixtures/format-1/verify');

it("fails the swapped Koren limiter against the right one's baseline, and passes the right one", async () => {
  const folder = scratchFolder();
  const [right, swapped, base] = [example('koren'), example('koren-swapped'), join(folder, 'base')];
  await verify({ schemes: [right], out: base });
  const kept = contentsOf(base);
  const own = await verify({ schemes: [right], baseline: base, tolerance: 0 });
  expect(own.passed).toBe(true);
  expect(new Set(own.baseline.changes.map(({ verdict }) => verdict))).toEqual(new Set(['same']));

  const run = seatrial(
    folder,
    'verify',
    '--scheme',
    swapped,
    '--baseline',
    'base',
    '--out',
    'new',
    '--junit',
    'a.xml',
  );
  expect(run.status).toBe(1);
  expect(run.stdout).toContain('Verified: 1 of 1 scheme');
  expect(run.stdout).toMatch(/Worse: .*L1 at 0.25: .*\(3[01]\.?\d* times\)/);
  expect(run.stdout).toMatch(/Worse: .*the order went from 2\.[78]\d+ to 1\.9\d+/);
  expect(readFileSync(join(folder, 'new/report.html'), 'utf8')).toContain('WORSE than the baseline');

  const compared = seatrial(folder, 'compare', 'base', 'new', '--junit', 'b.xml');
  const findings = ({ stdout }) => stdout.match(/^worse.*$/gim);
  expect(compared.status).toBe(1);
  expect(findings(compared)).toEqual(findings(run));
  expect(readFileSync(join(folder, 'b.xml'), 'utf8')).toBe(readFileSync(join(folder, 'a.xml'), 'utf8'));

  const over = seatrial(
    folder,
    'verify',
    '--scheme',
    swapped,
    '--baseline',
    'base',
    '--out',
    './base/',
    '--force',
  );
  expect(over.status).toBe(1);
  expect(over.stderr).toContain('left as it was');
  expect(over.stdout).not.toContain('Wrote');
  expect(contentsOf(base)).toEqual(kept);
  await expect(verify({ schemes: [right], baseline: base, out: base })).rejects.toThrow('add --force');
  await verify({ schemes: [right], baseline: base, out: base, force: true });
  expect(contentsOf(base)['report.html']).toContain('No worse than the baseline');
}, 180_000);

it('gives the errors that version 0.1.0 stored, and names what only one side has', async () => {
  const { passed, baseline } = await verify({
    schemes: ['van-leer/heun/strang'],
    baseline: RELEASED,
    tolerance: 1e-6,
  });
  expect(passed).toBe(true);
  expect(baseline.changes.filter(({ verdict }) => verdict !== 'same')).toEqual([]);
  expect(baseline.onlyBefore).toEqual([{ scheme: 'upwind/euler/lie' }]);
  expect(baseline.onlyNow).toContainEqual({ scheme: 'van-leer/heun/strang', check: 'manufactured, L1' });
});

describe('two made-up folders', () => {
  const folderOf = (...rows) =>
    scratchFolder({
      'checks.csv': [
        'scheme,solution,quantity,value,exact,error,at_least,at_most,passed,waived',
        ...rows,
        '',
      ].join('\n'),
      'convergence.csv': 'scheme,width,l1_error\n',
    });
  const error = (size, scheme = 'a', passed = true) => `${scheme},s,mean,5,5,${size},,,${passed},false`;
  const order = (value) => `a,s,order,${value},2,,,,true,false`;
  const density = (value, waived) => `a,all,lowest density,${value},,,,,true,${waived}`;

  it.each([
    [error(1), error(1.09), 'same'],
    [error(1), error(1.11), 'worse'],
    [error(1), error(0.8), 'better'],
    [error(0), error(4e-12), 'same'],
    [error(0), error(1e-10), 'worse'],
    [error(1), error(''), 'worse'],
    [error(''), error(1), 'better'],
    [error(1), error(1.01, 'a', false), 'worse'],
    [order(2), order(1.81), 'same'],
    [order(2), order(1.79), 'worse'],
    [order(2), order(3), 'better'],
    [order(-1), order(-2), 'worse'],
    [density(0, false), density(0, true), 'worse'],
    [density(-1, true), density(-1, true), 'same'],
    [density(-1, true), density(-2, true), 'worse'],
    [density(-1, true), density(0, false), 'better'],
  ])('from %s to %s is %s', (before, now, verdict) => {
    const { changes, passed } = compareVerifications(folderOf(before), folderOf(now));
    expect([changes[0].verdict, passed]).toEqual([verdict, verdict !== 'worse']);
  });

  it('do not pass with a check that fails in both', () => {
    const folder = folderOf(error(1, 'a', false));
    expect(compareVerifications(folder, folder)).toMatchObject({ passed: false, failing: ['a: s, mean'] });
  });

  it('are refused without a scheme in common, or with bad options', async () => {
    const [two, one] = [
      folderOf(error(1), error(1, 'b'), error(1, '')),
      folderOf(error(1, 'c'), error(1, '')),
    ];
    expect(() => compareVerifications(two, one)).toThrow('nothing to compare: the baseline has a, b');
    expect(() => compareVerifications(one, scratchFolder())).toThrow('has no checks.csv');
    expect(() => compareVerifications(one, folderOf(error('x')))).toThrow(/checks.csv:2: error/);
    expect(() => compareVerifications(one, one, { tolerance: 10 })).toThrow('0.1 is 10%');
    expect(() => compareVerifications(one, one, { junit: join(one, 'checks.csv') })).toThrow('.xml');
    expect(() => compare(one, one)).toThrow('compareVerifications');
    await expect(verify({ tolerance: 0.2 })).rejects.toThrow('without a baseline');
    expect(existsSync(join(one, 'comparison.csv'))).toBe(false);
  });

  it("keep an earlier JUnit report beside the new one, and refuse another program's", () => {
    const folder = scratchFolder({ 'other.xml': '<testsuites name="mine"/>' });
    const write = (size, name) =>
      compareVerifications(folderOf(error(1)), folderOf(error(size)), {
        junit: join(folder, name),
        onNotice() {},
      });
    expect([1, 2].map((size) => write(size, 'own.xml').passed)).toEqual([true, false]);
    expect(readFileSync(join(folder, 'own.xml.kept'), 'utf8')).toContain('failures="0"');
    expect(() => write(2, 'other.xml')).toThrow('already exists');
  });

  it('put an error that stops the command in place of an earlier pass', () => {
    const folder = scratchFolder({
      'blows-up.js': "export default { name: 'mine', order: 1, splitting: 'lie', flux: () => NaN };",
    });
    const report = () => readFileSync(join(folder, 'out.xml'), 'utf8');
    const passing = folderOf(error(1));
    for (const [command, message] of [
      [['verify', '--scheme', 'blows-up.js'], 'returned NaN'],
      [['compare', passing, 'nowhere'], 'nowhere'],
    ]) {
      expect(seatrial(folder, 'compare', passing, passing, '--junit', 'out.xml').status).toBe(0);
      expect(report()).toContain('failures="0" errors="0"');
      expect(seatrial(folder, ...command, '--junit', 'out.xml').status).toBe(2);
      expect(report()).toContain('tests="1" failures="0" errors="1"');
      expect(report()).toContain(message);
    }
  });

  it('give JUnit that keeps any name', () => {
    const [junit, name] = [join(scratchFolder(), 'out.xml'), '"<a> & ""b"""'];
    compareVerifications(
      folderOf(error(1, name)),
      folderOf(error(2, name), density(-1, true).replace('a', name)),
      { junit },
    );
    const text = readFileSync(junit, 'utf8');
    const page = new DOMParser().parseFromString(text, 'text/xml');
    expect(text).not.toContain('<a>');
    expect(text).toContain(
      '<testsuites name="seatrial verify" tests="4" failures="1" errors="0" skipped="2">',
    );
    expect(page.querySelector('failure').textContent).toContain('from 1.00e+0 to 2.00e+0 (2 times)');
  });
});
