import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { setOption } from '../../src/cli/options.js';
import { builtInStudies } from '../../src/scenarios/built-in-studies.js';
import { loadStudy } from '../../src/scenarios/load-study.js';
import { withOverrides } from '../../src/scenarios/overrides.js';
import { overridingAbove, override, withoutNulls } from '../../src/settings/override.js';
import { isTree } from '../../src/settings/tree.js';
import { scratchFolder } from '../support/helpers.js';

const BASE = `operatingModel: { preset: swordfish-high }
observation: { indices: { longline: { cv: 0.2 } } }
estimators:
  fox: { type: pella-tomlinson, initialDepletion: 0.5 }
`;

const flags = (...texts) => texts.reduce((earlier, text) => setOption().parseArg(text, earlier), undefined);
const load = (text, ...texts) =>
  loadStudy(join(scratchFolder({ 's.yaml': text }), 's.yaml'), flags(...texts));
const first = (study) => study.cells[0].resolved;

describe('a setting that was removed', () => {
  it('does not come back from the file', () => {
    const study = load(BASE, 'estimators.fox=null', 'estimators.fox={type: pella-tomlinson, shape: 2}');
    expect(first(study).estimators.fox).toMatchObject({ shape: 2, initialDepletion: 1 });
  });

  it('does not come back from an earlier override of a setting within it', () => {
    const again = 'estimators.fox.type=pella-tomlinson';
    const study = load(BASE, again, 'estimators.fox.shape=3', 'estimators.fox=null', again);
    expect(study.scenario.estimators.fox).toEqual({ type: 'pella-tomlinson' });
  });

  const OWN = 'operatingModel.recruitment';
  it.each([
    ['two overrides', BASE, [`${OWN}=null`, `${OWN}={r0: 1000}`]],
    ['an override within it', BASE, [`${OWN}=null`, `${OWN}.r0=1000`]],
    ['the file and an override', BASE.replace('high', 'high, recruitment: null'), [`${OWN}.r0=1000`]],
    [
      'the file and vary',
      `${BASE.replace('high', 'high, recruitment: null')}vary: { ${OWN}.r0: [1000] }`,
      [],
    ],
  ])('does not come back from the preset, by %s', (_, text, texts) => {
    expect(() => load(text, ...texts)).toThrow(/recruitment\.steepness: missing/);
  });

  it('stays removed in the scenario that a run stores', () => {
    const study = load(BASE, `${OWN}=null`, `${OWN}={r0: 1000, steepness: 0.7}`);
    expect(study.cells[0].settings.operatingModel.recruitment).toEqual({ r0: 1000, steepness: 0.7 });
    expect(loadStudy(study.scenario).cells).toEqual(study.cells);
  });

  it('leaves a preset that is chosen after the whole model was removed', () => {
    const study = load(BASE, 'operatingModel=null', 'operatingModel={preset: swordfish-high}');
    expect(study.cells).toEqual(load(BASE).cells);
  });

  it("does not come back from a data file's defaults", () => {
    const defaults = { fleets: { all: { flatFrom: 6, cv: 0.1 } }, ages: [1, 7] };
    const { tree } = withOverrides(
      { tree: {}, locate: () => undefined },
      flags('fleets=null', 'fleets.all.cv=0.2'),
      overridingAbove(defaults),
    );
    expect(withoutNulls(override(defaults, tree))).toEqual({ fleets: { all: { cv: 0.2 } }, ages: [1, 7] });
  });
});

describe('a list', () => {
  /** Each list in the tree, with its path as a user would type it. */
  const listsIn = (tree, path = []) =>
    Object.entries(tree).flatMap(([key, value]) => {
      if (Array.isArray(value)) return [[[...path, key].join('.'), value]];
      return isTree(value) ? listsIn(value, [...path, key]) : [];
    });

  it.each([...builtInStudies()])('of %s means the same in --set as in the file', (_, file) => {
    const tree = parse(readFileSync(file, 'utf8'), { merge: true });
    const texts = listsIn(tree).map(([path, list]) => `${path}=${JSON.stringify(list)}`);
    expect(withOverrides({ tree, locate: () => undefined }, flags(...texts) ?? {}).tree).toEqual(tree);
  });

  it.each([
    ['labels.estimators.fox.shape=[a, b]', ['a', 'b']],
    ['labels."estimators.fox.shape"=[a, b]', ['a', 'b']],
    ['labels.estimators.fox.shape.1=c', ['x', 'c']],
  ])('under a dotted key is set by %s', (text, labels) => {
    const grid = 'vary: { estimators.fox.shape: [1, 2] }\nlabels: { estimators.fox.shape: [x, y] }';
    expect(load(BASE + grid, text).cells.map(({ varied }) => varied[0].label)).toEqual(labels);
  });
});

describe('a name', () => {
  it.each(['27.10', '37E5', '007', '0x1F', 'true', 'null', '2020', 'constructor'])(
    '%s stays as typed',
    (name) => {
      const indices = `{ ${name}: { fleet: longline, cv: 0.2 } }`;
      const inFile = load(BASE.replace('{ longline: { cv: 0.2 } }', indices));
      const bySet = load(BASE, 'observation.indices=null', `observation.indices=${indices}`);
      for (const study of [inFile, bySet])
        expect(Object.keys(first(study).observation.indices)).toEqual([name]);
    },
  );

  it.each([
    [BASE.replace('fox', '__proto__'), [], /s\.yaml:4: estimators\.__proto__: JavaScript reserves/],
    [BASE, ['estimators.__proto__={type: pella-tomlinson}'], /JavaScript reserves/],
    [`${BASE}vary: { estimators.__proto__.shape: [1] }`, [], /JavaScript reserves/],
    [BASE.replace('fox', '"f\\0x"'), [], /the name "f\\u0000x" holds a control character/],
    [`${BASE}name: "a\\eb"`, [], /s\.yaml:5: name: .* control character/],
  ])('that would be lost is refused (%#)', (text, texts, message) => {
    expect(() => load(text, ...texts)).toThrow(message);
  });
});

describe('a large input', () => {
  const LONG = 'x'.repeat(200_000);
  const values = (count) => `[${Array.from({ length: count }, (_, at) => 1 + at / count).join(', ')}]`;
  const program = (notes) => `  own: { type: command, command: [sh], settings: { notes: ${notes} } }\n`;

  it.each([
    [BASE + program(`[&long ${LONG}${', *long'.repeat(60)}]`), /more text than the limit of 10 MB/],
    [BASE + program(`[&long { ? ${LONG} : 1 }${', *long'.repeat(60)}]`), /more text than the limit of 10 MB/],
    [`${BASE + program(LONG)}vary: { estimators.fox.shape: ${values(300)} }`, /300 cells hold 61 MB/],
    [`${BASE}replicates: 1000000000000`, /replicates: expected a number of at most 100000000/],
  ])('is refused by its expanded size (%#)', (text, message) => {
    expect(() => load(text)).toThrow(message);
  });

  it.each([
    `${BASE}seed: ${LONG}`,
    `${BASE}? ${LONG}\n: 1`,
    `${BASE}seed: *${LONG}`,
    `${BASE}seed: !${LONG} 1`,
    BASE.replace('pella-tomlinson', LONG),
    BASE.replace('swordfish-high', LONG),
    `${BASE}vary: { estimators.fox.shape: [1, ${LONG}] }`,
    BASE + Array.from({ length: 2000 }, (_, at) => `key${at}: 1`).join('\n'),
  ])('gets a short message (%#)', (text) => {
    expect(() => load(text)).toThrow(/^[^]{10,4000}$/);
  });
});
