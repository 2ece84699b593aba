import { join } from 'node:path';
import { expect, it } from 'vitest';
import { overDefaults } from '../../src/data/format-defaults.js';
import { openDataSet } from '../../src/data/read-data-set.js';
import { inFolder, refusal } from './support.js';

const TRAWL = '"Trawl ## 1" ## a fleet\n"CE"\n2001 1d1 5\n2002 -1 6\n2003 0 0';
const SURVEY = 'Survey\nI2\n2001 4\n2002 0';

/** `lines` replaces lines of the header, by number. */
function open(lines = {}, series = [TRAWL, SURVEY]) {
  const given = {
    1: 'FIT',
    2: '"Made up"',
    3: 'FOX YLD SSE',
    12: '2 ## series',
    13: '4d0 1',
    14: '0.8',
    18: '0 1 1 1 1',
    22: '3 2',
    ...lines,
  };
  const header = Array.from({ length: 22 }, (_, at) => given[at + 1] ?? '1');
  return inFolder('s.inp', [...header, ...series, 'A closing note'].join('\r\n'), (folder) => {
    const source = openDataSet(join(folder, 's.inp'), {});
    return { ...source.read([]), defaults: source.defaults };
  });
}

it('reads catches, indices and settings', () => {
  const { data, defaults, notices } = open();
  expect(data.catch.map((record) => record.catch)).toEqual([5, 6, 0]);
  expect(data.index).toMatchObject([
    { year: 2001, index: 'Survey', value: 4 },
    { year: 2001, index: 'Trawl ## 1', value: 0.5 },
  ]);
  const [survey, trawl] = data.index.map(({ cv }) => Math.log1p(cv ** 2));
  expect(survey / trawl).toBeCloseTo(4, 12);
  expect(defaults.settings).toEqual({
    shape: 1,
    initialDepletion: 0.8,
    indexTiming: 'year-mean',
    indexSd: 'data',
  });
  expect(notices).toEqual([
    's.inp: ignored the notes after the last series (line 32).',
    's.inp, line 31: skipped index "Survey" where it is zero, which has no logarithm.',
  ]);
});

it('leaves out a series of weight 0, and moves the end of a year to the start of the next', () => {
  const { data, defaults } = open({ 3: 'GENFIT YLD SSE', 13: '0 1', 18: '1 1 1 1 1' });
  expect(defaults.settings).toEqual({
    shape: 'estimate',
    initialDepletion: 'estimate',
    indexTiming: 'year-start',
    indices: ['Survey'],
  });
  expect(data.index.at(-1)).toEqual({ year: 2002, index: 'Survey', value: 4 });
});

it('names the options that are not honoured', () => {
  expect(open({ 1: 'BOT', 3: 'LOGISTIC EFT LAV', 18: '0 0 0 0 1' }).defaults.notices[0]).toMatch(
    /bootstrap.*conditioning on effort.*least absolute.*fixed MSY.*fixed K.*fixed q for "Trawl.*timing.*"Survey"/,
  );
});

it.each(['I0', 'I1', 'I2', 'B0', 'B1', 'B2'])('ignores a filler column in a series of type %s', (type) => {
  const { data, notices } = open({}, [TRAWL, `Survey\n${type}\n2001 4 0\n2002 3 -1`]);
  expect(data).toEqual(open({}, [TRAWL, `Survey\n${type}\n2001 4\n2002 3`]).data);
  expect(notices).toContain('s.inp: ignored the columns of series "Survey" beyond the first 2.');
});

it("lays the user's settings over the file's", () => {
  const { defaults } = open();
  const { tree, notices } = overDefaults(defaults, 'pella-tomlinson', { preset: 'low', initialDepletion: 1 });
  expect(tree).toEqual({ preset: 'low', initialDepletion: 1, indexTiming: 'year-mean', indexSd: 'data' });
  expect(notices.join()).not.toMatch(/shape is|initialDepletion is/);
  expect(overDefaults(defaults, 'catchem', {}).tree).toEqual({});
});

it.each([
  [{ 1: 'ASPIC-V7' }, undefined, 'line 1: this is ASPIC 7 input'],
  [{ 3: 'RICKER YLD SSE' }, undefined, 'line 3: expected the shape'],
  [{ 13: '1' }, undefined, 'line 13: expected the weight of series 2'],
  [{ 22: '2' }, undefined, 'line 27: expected the title of series 2, got data'],
  [{ 22: '3' }, undefined, 'line 32: expected year 3 of 3 in series "Survey"'],
  [{ 12: '1' }, undefined, 'line 30: more data follow the last series'],
  [{}, [TRAWL.replace('2002', '2001'), SURVEY], 'line 26: expected the year 2002, got 2001'],
  [{}, [TRAWL.replace('0 0', '0 7'), SURVEY], 'line 27: a catch with no effort'],
  [{}, [TRAWL, SURVEY.replace('4', '4 5')], 'line 30: expected 2 numbers in a series of type I2'],
])('refuses bad file %#', (lines, series, message) => {
  expect(refusal(() => open(lines, series))).toContain(`s.inp, ${message}`);
});
