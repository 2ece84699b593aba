import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { expectRelative, scratchFolder } from '../support/helpers.js';
import { decisionsOf, fitOf, REPORT } from './support.js';

const COMMAND = { type: 'command', command: [process.execPath, 'assess.cjs'] };
const script = (text) => ({
  'assess.cjs': `const fs = require('node:fs');
    const data = process.argv.at(-1);
    const read = (name) => fs.readFileSync(data + '/' + name, 'utf8');
    const report = (more) => console.log(JSON.stringify({ ...${REPORT}, ...more }, null, 2));
    ${text}`,
});

it('is given the data, its settings and its arguments as written, in a folder that is then removed', () => {
  const files = script(`console.log('{ chatter');
    report({ notices: [data, process.argv[2], fs.readdirSync(data).join(), read('settings.json'), read('settings.csv')] });`);
  const { status, notices } = fitOf(files, {
    ...COMMAND,
    command: [...COMMAND.command, '$HOME; *'],
    settings: { a: { b: [1, 2] } },
  });
  expect(status).toBe('converged');
  expect(existsSync(notices[0])).toBe(false);
  expect(notices.slice(1)).toEqual([
    '$HOME; *',
    'ahead.csv,catch.csv,index.csv,settings.csv,settings.json',
    '{"a":{"b":[1,2]}}\n',
    'name,value\na.b,1\na.b,2\n',
  ]);
});

it.each([
  ['report(); console.error("cannot read", data); process.exit(3)', /code 3.*ends: cannot read TEMP.data$/],
  ['console.log("hello")', /no valid JSON, but "hello"/],
  ['report({ series: { ssb: [{ year: 1, estimate: null }] } })', /series.ssb.0.estimate: expected a number/],
  ['process.stdout.write("x".repeat(17e6))', /printed more than 16 MB/],
])('fails the fit for %s', (text, message) => {
  expect(fitOf(script(text), COMMAND)).toMatchObject({
    status: 'error',
    message: expect.stringMatching(message),
  });
});

it('stops a command that hangs, with the processes that it started', async () => {
  const folder = scratchFolder({ 'hang.sh': 'sleep 100 &\necho $! "$1" > started\nwait\n' });
  const { message } = fitOf({}, { type: 'command', command: ['sh', 'hang.sh'], folder, timeout: 1 });
  expect(message).toMatch(/time limit of 1 s/);
  const [pid, data] = readFileSync(join(folder, 'started'), 'utf8').trim().split(' ');
  expect(existsSync(data)).toBe(false);
  // A container may have nothing to collect a killed orphan, which then stays listed.
  const isZombie = () =>
    existsSync(`/proc/${pid}`) && readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z');
  await vi.waitFor(() => isZombie() || expect(() => process.kill(Number(pid), 0)).toThrow(), 30_000);
});

it('refuses a program or script that is not there', () => {
  expect(() => fitOf({}, { ...COMMAND, command: ['no-such-program'] })).toThrow(/mine.command: no program/);
  expect(() => fitOf({}, COMMAND)).toThrow(/assess.cjs: no such file/);
});

const OWN = { ...COMMAND, forecast: 'own' };
const outlook = (year, catches) =>
  script(`const ahead = read('ahead.csv').trim().split('\\n').slice(1).map((line) => line.split(',').map(Number));
    report({ outlook: { year: ${year}, biomass: 1, unfishedBiomass: 2, msyBiomass: 1, fmsy: 0.4, catches: ${catches} } });`);
const LAGGED = { years: 2, managementLag: 1, agreedCatches: [30] };

it('runs again with the catches ahead, and interpolates its catch options', () => {
  const files = outlook(
    '(ahead[0]?.[0] ?? 2010) + 1',
    '[{ f: 0.1, catch: 10 }, { f: 0.5, catch: ahead[0]?.[1] }]',
  );
  expectRelative(decisionsOf(files, OWN, LAGGED)[0].advice, 15, 1e-12);
});

it.each([
  [outlook(2011, '[{ f: 1, catch: 1 }]'), /is for 2011, but the advice starts in 2012/],
  [outlook(2012, '[{ f: 0.1, catch: 1 }]'), /no catch for an F as high as 0.2/],
])('falls back on an outlook that does not serve (%#)', (files, message) => {
  expect(decisionsOf(files, OWN, LAGGED)).toMatchObject([
    { fallback: true, message: expect.stringMatching(message) },
  ]);
});
