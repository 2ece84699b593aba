import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { fit, simulate, writeReport } from '../../dist/index.js';
import { writeFits } from '../../dist/jobs/fit-files.js';
import { runShard } from '../../dist/jobs/shards.js';
import { writeFiles, writeNamedFile } from '../../src/harness/output-folder.js';
import { distinctFileNames, safeFolderName } from '../../src/harness/output/file-names.js';
import { releasedFiles } from '../../src/harness/output/released-files.js';
import { cpuQuota } from '../../src/harness/workers/cpu-quota.js';
import { contentsOf } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { MANAGED, PRODUCTION, run, stopAfter } from './support.js';

const LIST = '.seatrial-files.json';
const listIn = (folder) => JSON.parse(readFileSync(join(folder, LIST), 'utf8'));
const quietly = { onNotice: () => undefined };

function put(folder, name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content, { flag: 'wx' });
}

describe("a user's own files", () => {
  const NAMES = [
    ...['fits.csv', 'bias.csv', 'kobe.csv', 'catch.csv', 'truth.csv', 'manifest.json', 'report.html', LIST],
    ...['figures', 'figures/map.svg', 'unfinished', 'bias.csv.kept'],
    ...[
      'run.json',
      'scratch',
      'next/fits.csv',
      'ready/manifest.json',
      'part-drafts/fits.csv',
      'part-1.txt',
      'lock-keys',
      'slurm/merge.log',
    ].map((name) => `unfinished/${name}`),
  ];
  const small = { ...PRODUCTION, replicates: 1 };
  const COMMANDS = {
    run: (options) => run(small, options),
    other: (options) => run({ ...MANAGED, replicates: 1 }, options),
    shard: (options) => runShard(small, '1/2', { ...options, workers: 1 }),
    simulate: (options) => simulate(small, { ...options, replicate: 1 }),
    page: ({ out, ...options }) =>
      writeFiles(out, { 'report.html': 'figures/map.svg', 'figures/own.svg': '' }, options),
  };
  const step = fc.record({
    added: fc.subarray(NAMES, { maxLength: 3 }),
    command: fc.constantFrom(...Object.keys(COMMANDS)),
    force: fc.boolean(),
  });

  it('outlive any commands, and only --force moves them', async () => {
    const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 3 }), async (steps) => {
      const out = scratchFolder();
      const usersFiles = () => Object.entries(contentsOf(out)).filter(([, text]) => text.startsWith('mine'));
      for (const [position, { added, command, force }] of steps.entries()) {
        for (const name of added) {
          const isBlocked = (path) => existsSync(path) && !statSync(path).isDirectory();
          if (
            !existsSync(join(out, name)) &&
            !isBlocked(join(out, name.split('/')[0])) &&
            !isBlocked(dirname(join(out, name)))
          )
            put(out, name, `mine ${position} ${name}`);
        }
        const before = usersFiles();
        try {
          await COMMANDS[command]({ out, force, ...quietly });
        } catch (error) {
          expect(error.name, error.stack).toBe('InputError');
        }
        const seen = (files) => files.map(([name, text]) => (force ? text : `${name} ${text}`)).sort();
        expect(seen(usersFiles())).toEqual(seen(before));
        const others = Object.entries(contentsOf(out)).filter(
          ([name, text]) => name !== LIST && !text.startsWith('mine'),
        );
        if (others.length > 0) expect(listIn(out)).toEqual(others.map(([name]) => name).sort());
      }
    });
    await fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 12) });
  });

  it('stay when the page names them, while stale figures go', async () => {
    const { folder } = await run(PRODUCTION, { report: true });
    put(folder, 'figures/survey-map.svg', 'mine');
    writeFileSync(join(folder, 'report.html'), '<img src="figures/survey-map.svg">', { flag: 'a' });
    await run(PRODUCTION, { out: folder, replicates: 4 });
    expect(readdirSync(join(folder, 'figures'))).toEqual(['survey-map.svg']);
  });

  it('are refused by name before any work, or moved aside with a notice', async () => {
    const out = scratchFolder({ 'report.html': 'mine' });
    const onProgress = () => expect.unreachable();
    await expect(run(PRODUCTION, { out, report: true, onProgress })).rejects.toThrow(
      /report\.html already exists/,
    );
    const notices = [];
    await run(PRODUCTION, { out, report: true, force: true, onNotice: (notice) => notices.push(notice) });
    expect(contentsOf(out)['report.html.kept']).toBe('mine');
    expect(notices).toEqual([expect.stringContaining('report.html.kept')]);
  });

  it('are not reached through a link, or a list that points outside', () => {
    const home = scratchFolder({
      'elsewhere/a.svg': 'mine',
      [`out/${LIST}`]: '["figures/../../elsewhere/a.svg", "figures/a.svg"]',
    });
    symlinkSync('../elsewhere', join(home, 'out/figures'));
    writeFiles(join(home, 'out'), { 'report.html': '', 'figures/b.svg': '' }, { force: true, ...quietly });
    expect(contentsOf(join(home, 'elsewhere'))).toEqual({ 'a.svg': 'mine' });
    expect(listIn(join(home, 'out'))).toEqual(['figures/b.svg', 'report.html']);
  });

  it('are kept when --out names them', () => {
    const folder = scratchFolder({ 'study.yaml': 'mine', 'study.yaml.kept': 'older' });
    expect(() => writeNamedFile(join(folder, 'study.yaml'), 'new', {})).toThrow('already exists');
    writeNamedFile(join(folder, 'study.yaml'), 'new', { force: true, ...quietly });
    expect(contentsOf(folder)).toEqual({
      'study.yaml': 'new',
      'study.yaml.kept': 'older',
      'study.yaml.kept-2': 'mine',
    });
  });
});

describe('a folder without a list', () => {
  it('gets one of just the files that its content proves', async () => {
    const { folder } = await run(MANAGED, { report: true, replicates: 2 });
    const whole = listIn(folder);
    const edited = whole.find((name) => name.endsWith('.svg'));
    rmSync(join(folder, LIST));
    writeFileSync(join(folder, edited), '<!-- mine -->', { flag: 'a' });
    put(folder, 'notes.csv', 'scenario,note\n');
    await expect(writeReport(folder)).rejects.toThrow(`${edited} already exists`);
    await run(PRODUCTION, { out: folder, force: true });
    expect(Object.keys(contentsOf(folder)).sort()).toEqual(
      [...listIn(folder), LIST, edited, 'notes.csv'].sort(),
    );
    expect(listIn(folder)).not.toContain('kobe.csv');
  });

  it('of a fit is known in full', async () => {
    const out = scratchFolder();
    const { data } = simulate(PRODUCTION, { replicate: 1 });
    await writeFits(out, new Map([['', fit('pella-tomlinson', data)]]), {});
    expect(releasedFiles(out).sort()).toEqual(listIn(out));
  });

  it('is resumed, and leaves nothing unfinished', async () => {
    const out = scratchFolder();
    await stopAfter(1, PRODUCTION, { out });
    rmSync(join(out, LIST));
    expect((await run(PRODUCTION, { out })).computed).toBeLessThan(PRODUCTION.replicates);
    expect(contentsOf(out)).toEqual(contentsOf((await run(PRODUCTION)).folder));
  });
});

it.skipIf(process.platform === 'win32')('lets a group use an unfinished run under umask 002', async () => {
  const out = scratchFolder();
  const umask = process.umask(0o002);
  onTestFinished(() => void process.umask(umask));
  await stopAfter(1, PRODUCTION, { out });
  const entries = readdirSync(out, { recursive: true }).map((name) => statSync(join(out, name)));
  expect(new Set(entries.map(({ mode }) => mode & 0o777))).toEqual(new Set([0o775, 0o664]));
});

describe('other machines', () => {
  it('get file names that differ in more than case, and are no devices', () => {
    expect(distinctFileNames(['Fox', 'fox', 'fox-2', 'aux', 'COM1.old', 'auxiliary'])).toEqual([
      'Fox',
      'fox-3',
      'fox-2',
      '%61ux',
      '%43OM1.old',
      'auxiliary',
    ]);
    expect(distinctFileNames(['Depletion', 'depletion'], ['depletion'])).toEqual([
      'Depletion-2',
      'depletion',
    ]);
    expect(safeFolderName('draft.')).toBe('draft%2E');
    expect(Buffer.byteLength(safeFolderName('鱈'.repeat(200)))).toBeLessThan(200);
  });

  it.each([
    ['0::/', { 'cpu.max': '150000 100000\n' }, 2],
    ['0::/', { 'cpu.max': 'max 100000\n' }, Infinity],
    ['0::/pod/job', { 'pod/cpu.max': '300000 100000', 'pod/job/cpu.max': 'max 100000' }, 3],
    [
      '5:memory:/a\n4:cpu,cpuacct:/docker/a',
      { 'cpu,cpuacct/cpu.cfs_quota_us': '50000', 'cpu,cpuacct/cpu.cfs_period_us': '100000' },
      1,
    ],
    ['4:cpu:/', { 'cpu/cpu.cfs_quota_us': '-1', 'cpu/cpu.cfs_period_us': '100000' }, Infinity],
    ['', {}, Infinity],
  ])('keep to the CPU quota of the group %j', (groups, limits, cores) => {
    const files = Object.entries(limits).map(([name, text]) => [`sys/fs/cgroup/${name}`, text]);
    expect(cpuQuota(scratchFolder({ 'proc/self/cgroup': groups, ...Object.fromEntries(files) }))).toBe(cores);
  });
});
