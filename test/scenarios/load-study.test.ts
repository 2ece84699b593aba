import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadStudy } from '../../src/scenarios/load-study.js';
import { splitPath, valueAt } from '../../src/settings/tree.js';
import { inFolder, refusal } from '../data/support.js';

const BASE = `operatingModel:
  preset: swordfish-high
  recruitment: { sd: 0.4 }
observation:
  indices:
    longline: { cv: 0.2 }
estimators:
  schaefer: { type: pella-tomlinson }
`;

const load = (text, overrides = {}, file = 's.yaml') =>
  inFolder(file, text, (folder) => loadStudy(join(folder, file), overrides));
const across = ({ cells }, path) => cells.map(({ resolved }) => valueAt(resolved, splitPath(path)));
const namesIn = (study, path) => across(study, path).map((map) => Object.keys(map));

/** The same study, wherever it was written. */
const wherever = (study) => ({ ...study, locate: expect.any(Function) });

describe('merging', () => {
  it('lays settings over the preset, and takes the name from the file', () => {
    const study = load(BASE);
    expect(study).toMatchObject({ name: 's', seed: 1, replicates: 100 });
    expect(across(study, 'operatingModel.recruitment')[0]).toMatchObject({ steepness: 0.8, sd: 0.4 });
  });

  it('reads JSON as it reads YAML', () => {
    const study = load(BASE);
    expect(load(JSON.stringify(study.scenario, null, '\t'), {}, 's.json')).toEqual(wherever(study));
  });

  it('takes an empty section as absent', () => {
    expect(load(`${BASE}vary:\nmanagement:\n`)).toEqual(wherever(load(BASE)));
  });

  it("removes a preset's or the file's setting by null, and stores a scenario that loads the same", () => {
    const study = load(BASE, {
      'operatingModel.fleets': { longline: null, trawl: { selectivity: { type: 'knife-edge', age: 3 } } },
      'operatingModel.recruitment.sd': null,
    });
    expect(namesIn(study, 'operatingModel.fleets')).toEqual([['trawl']]);
    expect(across(study, 'operatingModel.recruitment.sd')).toEqual([0]);
    expect(loadStudy(study.scenario)).toEqual(wherever(study));
  });
});

describe('vary', () => {
  it('makes the full grid, the first setting changing slowest', () => {
    const study = load(`${BASE}vary:
  operatingModel.preset: [swordfish-high, swordfish-low]
  operatingModel.ages: [[0, 29]]
  estimators.schaefer.shape: [1, 2, 3]`);
    expect(across(study, 'operatingModel.naturalMortality')).toEqual([0.4, 0.4, 0.4, 0.2, 0.2, 0.2]);
    expect(across(study, 'estimators.schaefer.shape')).toEqual([1, 2, 3, 1, 2, 3]);
  });

  it('merges a varied map, and never undoes a setting varied within it', () => {
    const study = load(`${BASE}vary:
  operatingModel.recruitment.steepness: [0.5]
  operatingModel.recruitment: [{ steepness: 0.9, r0: 10 }]`);
    expect(across(study, 'operatingModel.recruitment')[0]).toMatchObject({ steepness: 0.5, r0: 10, sd: 0.4 });
  });

  it('adds and removes estimators', () => {
    const study = load(`${BASE}vary:\n  estimators.fox: [null, { type: pella-tomlinson, shape: 1 }]`);
    expect(namesIn(study, 'estimators')).toEqual([['schaefer'], ['fox', 'schaefer']]);
  });
});

describe('an override of a built-in grid', () => {
  const overridden = (overrides) => loadStudy('swordfish-bias', overrides);

  it.each([
    { 'operatingModel.history.fishing': 'constant' },
    { operatingModel: { history: { fishing: 'constant' } } },
    { 'vary.operatingModel.history.fishing': ['constant'] },
    {
      'vary.operatingModel.history.fishing': ['one-way', 'two-way'],
      'operatingModel.history.fishing': 'constant',
    },
  ])('fixes the varied setting: %j', (overrides) => {
    expect(across(overridden(overrides), 'operatingModel.history.fishing.type')).toEqual(
      Array(4).fill('constant'),
    );
  });

  it('holds within each varied value', () => {
    const study = overridden({ 'operatingModel.history.fishing.peak': 1.25 });
    expect(across(study, 'operatingModel.history.fishing.peak')).toEqual(Array(8).fill(1.25));
    expect(new Set(across(study, 'operatingModel.history.fishing.type'))).toEqual(
      new Set(['one-way', 'two-way']),
    );
    expect(loadStudy(study.scenario)).toEqual(wherever(study));
  });

  it('removes a part along with what varied in it', () => {
    const study = overridden({ 'observation.indices': { longline: null, other: {} } });
    expect(namesIn(study, 'observation.indices')).toEqual(Array(4).fill(['other']));
  });

  it('removes one axis, or all', () => {
    expect(overridden({ 'vary.operatingModel.preset': null }).cells).toHaveLength(4);
    expect(overridden({ vary: null }).cells).toHaveLength(1);
  });
});

describe('refusals', () => {
  const edited = (from, to) => BASE.replace(from, to);

  it.each([
    [
      edited('recruitment', 'recruitmnt'),
      's.yaml:3: operatingModel.recruitmnt: unknown key. Did you mean "recruitment"?',
    ],
    [
      edited('cv: 0.2', 'cv: high'),
      's.yaml:6: observation.indices.longline.cv: expected a number, got "high"',
    ],
    [
      edited('swordfish-high', 'swordfish-hi'),
      's.yaml:2: operatingModel.preset: no such preset. Did you mean "swordfish-high"?',
    ],
    [edited('sd: 0.4', 'sd:0.4'), 's.yaml:3: "sd:0.4" has no value'],
    [edited(' { cv: 0.2 }', ''), 's.yaml:6: "longline" has no value'],
    [
      edited('sd: 0.4', 'sdd: null'),
      's.yaml:3: operatingModel.recruitment.sdd: null removes a setting, but there is none',
    ],
    [edited('0.4', '{ unifrom: [0, 1] }'), 'a distribution is a map with a single key, one of uniform,'],
    [
      edited('0.4', '{ normal: { mean: 0.4, sd: 0.2 } }'),
      'operatingModel.recruitment.sd can be drawn as -0.79',
    ],
    [edited('{ sd: 0.4 }', '&self { sd: *self }'), 's.yaml:3: the alias *self is circular'],
    [edited('longline: { cv: 0.2 }', '{}'), 's.yaml:8: estimators.schaefer: needs the index table'],
    [`${BASE}seed:\n`, 's.yaml:9: seed: expected a number, got nothing'],
    [`${BASE}estimators: {}\n`, 's.yaml:9: Map keys must be unique'],
    [`${BASE}management: { years: 30 }\n`, 's.yaml:9: management.procedures: missing'],
    [`${BASE}vary:\n  seed: [1, 2]`, 's.yaml:10: vary.seed: "seed" is not a section that can vary'],
    [
      `${BASE}vary:\n  operatingModel.maxF: [1, -1]`,
      's.yaml:10: operatingModel.maxF: expected a number above 0, got -1 (where',
    ],
    ['- 1', 's.yaml: expected a map of settings'],
    ['', 's.yaml: operatingModel: missing'],
  ])('names the place of bad file %#', (text, message) => {
    expect(refusal(() => load(text))).toContain(message);
  });

  it.each([
    [{ 'operatingModel.maxf': 1 }, 'override of operatingModel.maxf: operatingModel.maxf: unknown key'],
    [{ 'estimators.shaefer': null }, 'there is none here to remove. Did you mean "schaefer"?'],
    [{ 'vary.operatingModel.maxF': null }, 'there is none here to remove'],
    [{ observaton: null }, 'Did you mean "observation"?'],
  ])('refuses the override %j', (overrides, message) => {
    expect(refusal(() => load(BASE, overrides))).toContain(message);
  });
});
