import { sep } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openDataSet } from '../../src/data/read-data-set.js';
import { scratchFolder } from '../support/helpers.js';
import { refusal } from './support.js';

const CATCH = [
  [40, 22, 6],
  [52, 30, 4],
  [36, 34, 8],
  [48, 20, 10],
  [60, 28, 6],
  [44, 32, 8],
];
const everyYear = (row) => CATCH.map(() => row);
const times = (rows, factor) => rows.map((row) => row.map((value) => value * factor));
const file = (title, rows, { years = '2001 2006', ages = '1 3', layout = 1 } = {}) =>
  [title, '1 2', years, ages, layout, ...rows.map((row) => row.join(' ')), ''].join('\n');
const survey = (name) => `${name}\n2001 2002\n1 1 0.25 0.5\n1 2\n2 9 8\n4 6 2\n`;
const MASS = everyYear([0.5, 1, 2]);
const BIOLOGY = {
  'cw.dat': file('Mean weight in catch', MASS),
  'sw.dat': file('Mean weight in stock', everyYear([0.25, 0.75, 1.5])),
  'nm.dat': file('Natural mortality', everyYear([0.8, 0.4, 0.2])),
  'mo.dat': file('Proportion mature', everyYear([0, 0.5, 1])),
  'survey.dat': `Surveys\n101\n${survey('Spring')}`,
};
const FILES = { 'cn.dat': file('Catch in numbers', CATCH), ...BIOLOGY };
/** 40 x 0.5 + 22 x 1 + 6 x 2 = 54 t, and so on. */
const LANDINGS = file('Landings (tonnes)', [[54], [64], [68], [64], [70], [70]], { layout: 5 });

function open(files, settings = {}) {
  const folder = scratchFolder(files);
  const source = openDataSet(folder, settings);
  const { data, notices } = source.read([]);
  const said = [...notices, ...Object.values(source.defaults.notes)].join('\n').replaceAll(folder + sep, '');
  return { stock: { data, settings: source.defaults.settings }, said };
}
const mapped = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => change(name, text)));
const expectUsual = (files, settings) => {
  const { stock, said } = open(files, settings);
  expect(stock).toEqual(open(FILES).stock);
  return said;
};

it('reads the plain folder', () => {
  const { data, settings } = open(FILES).stock;
  expect(data.catch.map((record) => record.catch)).toEqual([68e3, 86e3, 78e3, 78e3, 94e3, 84e3]);
  expect(settings).toMatchObject({
    naturalMortality: [0.8, 0.4, 0.2],
    maturity: [0, 0.5, 1],
    mass: [0.25, 0.75, 1.5],
  });
});

describe('separators and remarks', () => {
  const inNumbers = (edit) => mapped(FILES, (name, text) => [name, text.replace(/^\d.*/gm, edit)]);
  it.each([
    ['commas', (line) => line.replaceAll(' ', ',')],
    ['commas and spaces', (line) => line.replaceAll(' ', ', ')],
    ['semicolons', (line) => line.replaceAll(' ', ';')],
    ['a remark with a number', (line) => `${line} # revised in 2012`],
    ['a remark that touches its row', (line) => `${line}#2012`],
    ['a remark in words', (line) => `${line.replaceAll(' ', ',')},see WG 2012 3`],
  ])('reads %s', (_, edit) => {
    expectUsual(inNumbers(edit));
  });

  it('reads what a spreadsheet saves, with every line padded', () => {
    const files = {
      ...FILES,
      'la.dat': LANDINGS,
      'index.txt': 'Cod\n1\nla.dat\ncn.dat\ncw.dat\nsw.dat\nnm.dat\nmo.dat',
    };
    expectUsual(
      mapped(files, (name, text) => [
        name,
        text.replace(/^\d.*/gm, (line) => line.replaceAll(' ', ',')).replace(/$/gm, ',,,'),
      ]),
    );
  });

  it('never splits a decimal comma', () => {
    const files = mapped(FILES, (name, text) => [name, text.replace(/(\d)\.(\d)/g, '$1,$2')]);
    expect(refusal(() => open(files))).toContain('--set decimal=comma');
    expectUsual(files, { decimal: 'comma' });
    expect(refusal(() => open({ ...FILES, 'nm.dat': file('M', [['0,2']], { layout: 3 }) }))).toContain(
      'got 2 values',
    );
  });

  it('takes an empty cell as missing', () => {
    const { data } = open({ ...FILES, 'cn.dat': FILES['cn.dat'].replace('52 30 4', '52,,4') }).stock;
    expect(data.catch[1].catch).toBeNull();
  });
});

describe('names', () => {
  it.each([
    'cod-$1.dat',
    'COD_$1.TXT',
    'plaice$1.dat',
    '$1_cod.dat',
    '$1cod.dat',
    'had.27.46a.$1.2015.dat',
    'west-mon-$1.dat',
    'cod.$1',
    '$1.csv',
  ])('reads files named %s', (pattern) => {
    const untitled = (text) => text.replace(/.*/, 'Stock');
    expectUsual(mapped(FILES, (name, text) => [name.replace(/(.*)\.dat/, pattern), untitled(text)]));
  });

  it('asks what files of other names hold', () => {
    const { 'cn.dat': numbers, ...rest } = FILES;
    const files = { ...rest, 'fangst.dat': numbers };
    expect(refusal(() => open(files))).toContain(`--set 'fileRoles={"fangst.dat": catchNumbers}'`);
    expectUsual(files, { fileRoles: { 'fangst.dat': 'catchNumbers' } });
  });

  it('refuses two stocks in one folder, and passes over an old copy', () => {
    const both = {
      ...mapped(FILES, (name, text) => [`cod-${name}`, text]),
      ...mapped(FILES, (name, text) => [`had-${name}`, text]),
    };
    expect(refusal(() => open(both))).toContain('expected only one');
    const copies = {
      'cn_old.dat': file('Catch', times(CATCH, 2)),
      'nm_old.dat': FILES['mo.dat'],
      'cn.dat.bak': FILES['cn.dat'],
    };
    expect(expectUsual({ ...FILES, ...copies })).toContain('did not read cn.dat.bak, cn_old.dat, nm_old.dat');
  });
});

describe('roles', () => {
  const indexed = (order, files = FILES) => ({
    ...files,
    'la.dat': LANDINGS,
    'index.txt': `Cod\n1\n${order.replace(/\w+/g, '$&.dat').replaceAll(' ', '\n')}`,
  });
  it.each([
    'la cn cw sw mo nm',
    'la cn sw cw nm mo',
    'cn cw sw nm mo',
    'la cn cw nm mo',
    'la cn cw sw nm survey mo',
  ])('goes by names in the order %s', (order) => {
    expect(expectUsual(indexed(order))).toContain('not their order');
  });

  it('goes by titles, or else refuses by values', () => {
    const { 'nm.dat': a, 'mo.dat': b, ...rest } = FILES;
    expectUsual(indexed('la cn cw sw b a', { ...rest, 'a.dat': a, 'b.dat': b }));
    const untitled = indexed('la cn cw sw b a', {
      ...rest,
      'a.dat': a.replace(/.*/, 'Cod'),
      'b.dat': b.replace(/.*/, 'Cod'),
    });
    expect(refusal(() => open(untitled))).toContain(
      'b.dat: is read as natural mortality, but it rises with age',
    );
    expectUsual(untitled, { fileRoles: { 'a.dat': 'naturalMortality', 'b.dat': 'maturity' } });
  });

  it('lets one file serve for both masses', () => {
    expect(open(indexed('la cn cw cw nm mo')).stock.settings.mass).toEqual([0.5, 1, 2]);
  });

  it('refuses files whose titles belie their names, but allows a copied title', () => {
    expect(refusal(() => open({ ...FILES, 'nm.dat': FILES['mo.dat'], 'mo.dat': FILES['nm.dat'] }))).toContain(
      'but its title is',
    );
    expect(expectUsual({ ...FILES, 'mo.dat': FILES['mo.dat'].replace(/.*/, 'Natural mortality') })).toContain(
      'but its title is',
    );
  });
});

describe('units', () => {
  it.each([
    ['(individuals)', 1000],
    ['(single fish)', 1000],
    ['(thousands of individuals)', 1],
    ["('000)", 1],
    ['(x1000)', 1],
    ['Numbers*10**-3', 1],
    ['1963-2000', 1],
    ['(hundreds)', 10],
    ['(10^6)', 0.001],
    ['(10⁶)', 0.001],
    ['1e6', 0.001],
    ['(1 000 000)', 0.001],
    ['in mill.', 0.001],
  ])('reads a catch titled %s', (unit, factor) => {
    const { data } = open({
      ...FILES,
      'cn.dat': file(`Catch in numbers ${unit}`, times(CATCH, factor)),
    }).stock;
    expect(data.catch[0].catch).toBeCloseTo(68_000, 6);
  });

  it.each([
    ['in g', 1000],
    ['[g]', 1000],
    ['(gr)', 1000],
    ['(gram)', 1000],
    ['(kilograms)', 1],
    ['of cod in 7.e-g', 1],
    ['(tonnes)', 0.001],
  ])('reads masses titled %s', (unit, factor) => {
    expectUsual({ ...FILES, 'cw.dat': file(`Mean weight in catch ${unit}`, times(MASS, factor)) });
  });

  it('asks for the unit of a catch in tens of thousands', () => {
    for (const unit of ['(x 10 000)', '(10^4)', '(tens of thousands)'])
      expect(refusal(() => open({ ...FILES, 'cn.dat': file(`Catch in numbers ${unit}`, CATCH) }))).toContain(
        'is unclear',
      );
  });

  it('asks for a unit that is unclear, and tells of one that looks wrong', () => {
    const files = { ...FILES, 'cw.dat': file('Catch weights (kg x 1000)', times(MASS, 1000)) };
    expect(refusal(() => open(files))).toContain(`--set 'fileUnits={"cw.dat": kg}'`);
    expectUsual(files, { fileUnits: { 'cw.dat': 'g' } });
    expect(open({ ...FILES, 'cw.dat': file('Catch weights', times(MASS, 1000)) }).said).toContain(
      'If these are grams',
    );
    const percent = { ...FILES, 'mo.dat': file('Maturity', everyYear([0, 50, 100])) };
    expect(refusal(() => open(percent))).toContain('a share is at most 1');
    expectUsual(percent, { fileUnits: { 'mo.dat': 'percent' } });
  });

  it('names the years in which a unit changes', () => {
    const changed = (rows, from, factor) => [...rows.slice(0, from), ...times(rows.slice(from), factor)];
    const files = { ...FILES, 'cn.dat': file('Catch', changed(CATCH, 4, 0.001)) };
    expect(open(files).said).toContain('the values of 2005, 2006');
    expect(refusal(() => open({ ...files, 'la.dat': LANDINGS }))).toContain(
      'but 0.0010 in 2005, 0.0010 in 2006',
    );
    expect(expectUsual({ ...FILES, 'la.dat': LANDINGS })).toContain('are 1.00 times these tonnes.');
    expect(refusal(() => open({ ...FILES, 'sw.dat': file('Stock', changed(MASS, 5, 1000)) }))).toContain(
      'a mass in 2006',
    );
    expect(refusal(() => open({ ...FILES, 'sw.dat': file('Stock', changed(MASS, 3, 1000)) }))).toContain(
      'a mass in 2001, 2002, 2003',
    );
  });
});

describe('discards', () => {
  const discards = file('Discards numbers', times(CATCH, 0.25));
  it.each([
    ['lanum.dat', 'Cod', 'dinum.dat'],
    ['cn.dat', 'Landings at age', 'thrown-back.txt'],
    ['cn_landings.dat', 'Cod', 'cn_discards.dat'],
  ])('adds them to the landings of %s', (name, title, other) => {
    expect(expectUsual({ ...BIOLOGY, [name]: file(title, times(CATCH, 0.75)), [other]: discards })).toContain(
      'are added',
    );
  });

  it("never adds them twice, or another stock's", () => {
    expectUsual({
      ...FILES,
      'cn.dat': file('Discards and landings in numbers', CATCH),
      'dinum.dat': discards,
    });
    const files = { ...BIOLOGY, 'cod-lanum.dat': FILES['cn.dat'], 'had-dinum.dat': discards };
    expect(refusal(() => open(files))).toContain(`'fileRoles={"had-dinum.dat": discardNumbers}'`);
  });

  it('does not add them to the catch, unless told to', () => {
    expect(
      expectUsual({ ...FILES, 'dinum.dat': discards, 'lanum.dat': file('Landings', times(CATCH, 0.75)) }),
    ).toContain('not added');
    const files = {
      ...FILES,
      'cn.dat': file('Cod', times(CATCH, 0.25)),
      'dn.dat': file('Cod', times(CATCH, 0.75)),
    };
    expect(refusal(() => open(files))).toContain('do not seem to include');
    expectUsual(files, { fileRoles: { 'dn.dat': 'discardNumbers' } });
  });
});

describe('a catch file for each fleet', () => {
  const parts = (first, second) => ({
    [first]: file('Catch', times(CATCH, 0.75)),
    [second]: file('Catch', times(CATCH, 0.25)),
  });
  it.each([
    ['cn_00001.dat', 'cn_00002.dat', ['fleet1', 'fleet2']],
    ['cnA.dat', 'cnB.dat', ['A', 'B']],
    ['seine-canum.txt', 'trawl-canum.txt', ['seine', 'trawl']],
  ])('reads %s and %s', (first, second, [one, other]) => {
    expect(open({ ...BIOLOGY, ...parts(first, second) }).stock.data.catch.slice(0, 2)).toEqual([
      { year: 2001, fleet: one, catch: 51_000, unit: 'numbers' },
      { year: 2001, fleet: other, catch: 17_000, unit: 'numbers' },
    ]);
  });

  it('gives the fleets together the weight of one', () => {
    const { settings } = open({ ...BIOLOGY, ...parts('cnA.dat', 'cnB.dat') }).stock;
    expect(settings).toMatchObject({ maxSampleSize: 100, catchCv: 0.0707 });
  });

  it('gives each its own masses, years and ages', () => {
    const span = { years: '2005 2006', ages: '1 2' };
    const files = {
      ...BIOLOGY,
      'cn_A.dat': FILES['cn.dat'],
      'cn_B.dat': file(
        'Catch',
        [
          [3, 1],
          [5, 2],
        ],
        span,
      ),
      'cw_B.dat': file(
        'Mass',
        [
          [0.1, 0.3],
          [0.3, 0.5],
        ],
        span,
      ),
    };
    const { stock, said } = open(files);
    expect(stock.settings.fleets).toEqual({
      A: { flatFrom: 2 },
      B: { ages: [1, 2], catchMass: [0.2, 0.4, 0] },
    });
    expect(stock.data.ages.at(-1)).toEqual({
      year: 2006,
      fleet: 'B',
      classes: [1, 2, 3],
      counts: [5000, 2000, 0],
    });
    expect(said).toContain('cn_B.dat: lacks the years 2001, 2002, 2003, 2004');
  });

  it('never counts a total or a second version as a fleet', () => {
    const fleets = parts('cn_A.dat', 'cn_B.dat');
    expect(expectUsual({ ...FILES, ...fleets })).toContain('cn.dat is taken as the whole catch');
    expect(refusal(() => open({ ...BIOLOGY, ...fleets, 'cn_intl.dat': FILES['cn.dat'] }))).toContain(
      'cn_intl.dat: looks like the total',
    );
    expect(refusal(() => open({ ...BIOLOGY, ...parts('cn_2014.dat', 'cn_2015.dat') }))).toContain(
      'another version',
    );
  });

  it('asks about a second file that is neither', () => {
    const files = { ...BIOLOGY, ...parts('cn.dat', 'cn2.dat') };
    expect(refusal(() => open(files))).toContain(`--set 'fileRoles={"cn2.dat": catchNumbers}'`);
    expect(
      Object.keys(open(files, { fileRoles: { 'cn2.dat': 'catchNumbers' } }).stock.settings.fleets),
    ).toEqual(['cn', 'fleet2']);
  });

  it('takes the fleets that an index file lists', () => {
    const index = 'Cod\n1\nla.dat\ncnA.dat\ncnB.dat\ncw.dat\nsw.dat\nnm.dat\nmo.dat';
    const { stock, said } = open({
      ...BIOLOGY,
      ...parts('cnA.dat', 'cnB.dat'),
      'la.dat': LANDINGS,
      'index.txt': index,
    });
    expect(Object.keys(stock.settings.fleets)).toEqual(['A', 'B']);
    expect(said).toContain('are 1.00 times these tonnes');
  });
});

it('leaves a folder of text tables to their own reader', () => {
  const folder = scratchFolder({ 'catch.txt': 'year catch\n0 5\n1 6\n2 7\n3 8', 'nm.dat': FILES['nm.dat'] });
  expect(openDataSet(folder, {}).read(['catch']).data.catch).toHaveLength(4);
});

it('tells of a count of surveys that the file belies', () => {
  const files = (code) => ({
    ...FILES,
    'survey.dat': `Surveys\n${code}\n${survey('Spring')}${survey('Autumn')}`,
  });
  expect(open(files(101)).said).toContain('the code 101 counts 1 survey, but the file holds 2');
  expect(open(files(103)).said).toContain('Check that none is lost');
  for (const code of [102, 666]) expect(open(files(code)).said).not.toContain('the code');
  expect(expectUsual(files(101), { columns: { Autumn: 'ignore' } })).toContain('ignored survey "Autumn"');
});

it.each([1, 1.02])('refuses a second catch file that is %d times the first', (factor) => {
  const files = {
    ...BIOLOGY,
    'cn_sam.dat': FILES['cn.dat'],
    'cn_xsa.dat': file('Catch', times(CATCH, factor)),
  };
  expect(refusal(() => open(files))).toMatch(/another version of cn_xsa.dat.*fileRoles/);
  expectUsual(files, { fileRoles: { 'cn_xsa.dat': 'ignore' } });
  expect(open(files, { fileRoles: { 'cn_xsa.dat': 'catchNumbers' } }).stock.data.catch).toHaveLength(12);
});

it('takes fleets with equal totals but their own ages', () => {
  const older = file(
    'Catch',
    CATCH.map((row) => row.toReversed()),
  );
  expect(open({ ...BIOLOGY, 'cn_A.dat': FILES['cn.dat'], 'cn_B.dat': older }).stock.data.catch).toHaveLength(
    12,
  );
});

it('reads commas between thousands once decimal says so', () => {
  const files = {
    ...FILES,
    'cn.dat': file(
      'Catch',
      CATCH.map((row) => row.map((value) => `${value},000`)),
    ),
  };
  expect(refusal(() => open(files))).toContain('If it means 40000, add --set decimal=point.');
  expect(open(files, { decimal: 'point' }).stock.data.catch[0].catch).toBe(68e6);
});
