import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { PRESETS } from '../../src/scenarios/presets/registry.js';
import { seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';

const ROOT = resolve(import.meta.dirname, '../..');
const schema = JSON.parse(readFileSync(join(ROOT, 'schema/scenario.schema.json'), 'utf8'));
const isValid = new Ajv({ strict: false, code: { optimize: false } }).compile(schema);

test('the JSON Schema and the settings reference are up to date', () => {
  expect(
    spawnSync(process.execPath, [join(ROOT, 'scripts/generate.js'), '--check'], { encoding: 'utf8' }),
  ).toMatchObject({ status: 0, stderr: '' });
});

test('an editor accepts every study, example and preset', () => {
  const files = ['studies', 'examples'].flatMap((folder) =>
    readdirSync(join(ROOT, folder)).map((file) => join(ROOT, folder, file)),
  );
  const scenarios = [
    ...files
      .filter((file) => file.endsWith('.yaml'))
      .map((file) => parse(readFileSync(file, 'utf8'), { merge: true })),
    ...PRESETS.map(({ name, settings }) => ({ name, operatingModel: settings })),
  ];
  expect(scenarios.filter((scenario) => !isValid(scenario)).map(({ name }) => name)).toEqual([]);
});

test.each(['observation', 'estimators', 'management', 'vary', 'weights', 'keep', 'description'])(
  'an editor accepts an empty %s, as the product does',
  (key) => {
    expect(isValid(parse(`${key}:`))).toBe(true);
  },
);

test.each([
  { seed: null },
  { replicats: 3 },
  { operatingModel: { preset: 'swordfish-high', recruitment: { steepnes: 0.5 } } },
  { operatingModel: { preset: 'bigeye', mixing: { unifrom: [0, 1] } } },
  { observation: { indices: { cpue: { cv: -1 } } } },
  { estimators: { one: { type: 'pella-tomlinson', shpe: 1 } } },
  { management: { procedures: { one: { rule: 'hockystick' } } } },
])('an editor flags %j', (scenario) => {
  expect(isValid(scenario)).toBe(false);
});

test('init points the editor at the schema', () => {
  const folder = scratchFolder();
  seatrial(folder, 'init', 'swordfish-bias');
  const [, path] = /^# yaml-language-server: \$schema=(.*)$/m.exec(
    readFileSync(join(folder, 'swordfish-bias.yaml'), 'utf8'),
  );
  expect(existsSync(resolve(folder, path))).toBe(true);
});
