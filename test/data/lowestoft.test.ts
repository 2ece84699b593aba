import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openDataSet } from '../../src/data/read-data-set.js';
import { scratchFolder } from '../support/helpers.js';
import { refusal } from './support.js';

const dataFile = (layout, values, title = 'Made up') =>
  `${title}\r\n1 2\r\n 2001\t2002 \r\n1 3\r\n${layout}\r\n${values}`;
const surveyFile = (ages, rows) =>
  `Surveys\n666\nSpring trawl\t\n2001 2002\n1 1 0.25 0.5\n${ages}\n${rows}\n`;
const FILES = {
  'cn.dat': dataFile(1, '1 2 3\n4e+01\t5\n6'),
  'nm.dat': dataFile(3, '0.2'),
  'sw.dat': dataFile(1, '100 200 300\n300 0 500\n9 9 9', 'Stock (grams)'),
  'cw.dat': dataFile(5, '1\n2'),
  'mo.dat': dataFile(2, '0 0.5 1'),
  'survey.dat': surveyFile('0 1', '2 9 8 77\n4 9 -1'),
};

function open(files, path = '') {
  const source = openDataSet(join(scratchFolder(files), path), {});
  return { ...source.read([]), settings: source.defaults.settings };
}

it('reads the catch, the surveys and the biology in every layout', () => {
  const { data, settings, notices } = open(FILES);
  expect(data).toEqual({
    catch: [
      { year: 2001, fleet: 'all', catch: 6000, unit: 'numbers' },
      { year: 2002, fleet: 'all', catch: 51000, unit: 'numbers' },
    ],
    ages: [
      { year: 2001, fleet: 'all', classes: [1, 2, 3], counts: [1000, 2000, 3000] },
      { year: 2002, fleet: 'all', classes: [1, 2, 3], counts: [40000, 5000, 6000] },
    ],
    index: [{ year: 2001, index: 'Spring trawl age 1', value: 4, unit: 'numbers' }],
  });
  expect(settings).toEqual({
    ages: [1, 3],
    fleets: { all: { flatFrom: 2 } },
    naturalMortality: [0.2, 0.2, 0.2],
    mass: [0.2, 0.2, 0.4],
    catchMass: [1.5, 1.5, 1.5],
    maturity: [0, 0.5, 1],
    indices: { 'Spring trawl age 1': { selectivity: [1, 0, 0], timing: 0.375 } },
  });
  expect(notices.join('\n')).toMatch(
    /sw.dat, line 8: ignored the rows[^]*line 7: ignored the values[^]*left out age 0/,
  );
});

it('follows an index file, from the folder or by its own path', () => {
  const files = {
    ...Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`x${name}`, text])),
    'landed.dat': dataFile(5, '6 102'),
    'index.txt': 'Stock\n1\nLANDED.DAT\nC:\\vpa\\xcn.dat\nxcw.dat\nxsw.dat\nxnm.dat\nxmo.dat ',
  };
  for (const path of ['', 'index.txt']) {
    const { notices, ...read } = open(files, path);
    expect(open(FILES)).toMatchObject(read);
    expect(notices.join()).toContain('are 1.00 times these tonnes');
  }
  expect(refusal(() => open({ ...files, 'index.txt': `${files['index.txt']}\nlost.dat` }))).toContain(
    'index.txt, line 9: the folder has no file "lost.dat".',
  );
});

it('sums older survey ages into the plus group, and takes negative ages as spawning biomass', () => {
  const indexOf = (ages) => open({ ...FILES, 'survey.dat': surveyFile(ages, '1 2 3\n1 0 -9') }).data.index;
  expect(indexOf('3 4')).toEqual([{ year: 2001, index: 'Spring trawl age 3', value: 5, unit: 'numbers' }]);
  expect(indexOf('-1 -1')).toEqual([{ year: 2001, index: 'Spring trawl', value: 2, unit: 'mass' }]);
});

it('takes a year with a missing age as unknown', () => {
  const { data } = open({ ...FILES, 'cn.dat': dataFile(1, '1 -1 3\n4 5 6') });
  expect([data.catch[0].catch, data.ages.length]).toEqual([null, 1]);
});

it.each([
  ['cn.dat', dataFile(1, '1 2\n4 5 6'), ', line 6: expected 3 values for 2001, got 2.'],
  ['cn.dat', dataFile(1, '1 2 3\n4 500 5 6'), ', line 7: expected 3 for 2002, got 4 values.'],
  ['cn.dat', dataFile(1, '1 2 3'), ': ends after line 6; expected 3 values for 2002.'],
  ['cn.dat', dataFile(1, '1 2 3\n4 5 6\n7 8 9'), ', line 8: more rows follow'],
  ['cn.dat', dataFile(1, '2001 1 2 3\n2002 4 5 6'), ', line 6: the rows start with their year'],
  ['cn.dat', dataFile(1, '1 2,5 3\n4 5 6'), ', line 6: expected a value (a number), got "2,5".'],
  ['nm.dat', dataFile(4, '1'), ', line 5: expected the layout code'],
  ['nm.dat', dataFile(2, '1 2 3\n4 5 6'), ', line 7: more values follow'],
  ['nm.dat', dataFile(2, '1 -1 1'), ': has no value for age 2'],
  ['survey.dat', surveyFile('1 2', '1 2\n1 2 3'), ', line 7: expected the effort and 2 values'],
  ['survey.dat', surveyFile('1 2', '1 2 3\n1 2 3\n1 2 3'), ', line 9: expected the name of a survey'],
  ['survey.dat', surveyFile('1 2', '2001 2 3\n2002 2 3'), ', line 7: the rows start with their year'],
])('refuses bad file %#, %s', (file, text, message) => {
  expect(refusal(() => open({ ...FILES, [file]: text }))).toContain(file + message);
});
