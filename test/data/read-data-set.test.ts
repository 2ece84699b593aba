import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readDataSet } from '../../src/data/read-data-set.js';
import { scratchFolder } from '../support/helpers.js';
import { read, refusal } from './support.js';

describe('catch', () => {
  it.each([
    'year,fleet,catch,unit\n2000,LL,1.5,t\n2000,PS,0,t\n2001,LL,NA,t\n2001,PS,4e+05,t\n',
    '\uFEFF Unit ,CATCH, Fleet,Year,\r\nT,400000,PS,2001,\r\n\r\nt,,LL,2001,\r\nt,0,PS,2000,\r\nt,1.5,LL,2000,',
    'year,PS,LL,unit\n2001,400000,,t\n2000,0,1.5,t\n',
  ])('reads %j', (text) => {
    expect(read('catch.csv', text).data).toStrictEqual({
      catch: [
        { year: 2000, fleet: 'LL', catch: 1.5, unit: 't' },
        { year: 2000, fleet: 'PS', catch: 0, unit: 't' },
        { year: 2001, fleet: 'LL', catch: null, unit: 't' },
        { year: 2001, fleet: 'PS', catch: 400000, unit: 't' },
      ],
    });
  });

  it('orders by month, then zone', () => {
    expect(
      read('catch.csv', 'year,month,zone,catch,cv\n1,10,a,1,\n1,2,b,2,0.1\n1,2,a,3,\n').data.catch,
    ).toStrictEqual([
      { year: 1, month: 2, zone: 'a', fleet: 'all', catch: 3 },
      { year: 1, month: 2, zone: 'b', fleet: 'all', catch: 2, cv: 0.1 },
      { year: 1, month: 10, zone: 'a', fleet: 'all', catch: 1 },
    ]);
  });

  it('lets one fleet be yearly and another monthly', () => {
    expect(read('catch.csv', 'year,month,fleet,catch\n1,,a,1\n1,3,b,2\n2,3,a,3\n').data.catch).toHaveLength(
      3,
    );
  });

  it.each([
    ['LL_NE', 'LL_SE'],
    ['Fleet1', 'Fleet2'],
    ['catch_LL', 'catch_PS'],
    ['__proto__', 'constructor'],
  ])('takes %s and %s as fleets', (first, second) => {
    const { data, notices } = read('catch.csv', `year,${first},${second}\n1,5,7\n`);
    expect(data.catch).toEqual([
      { year: 1, fleet: first, catch: 5 },
      { year: 1, fleet: second, catch: 7 },
    ]);
    expect(notices).toEqual([`catch.csv: took columns "${first}", "${second}" as fleets.`]);
  });

  it('notes ignored columns, look-alike names and years that a fleet skips', () => {
    expect(
      read('catch.csv', 'year,fleet,catch,effort\n1,LL,5,1\n1,ll,5,1\n2,ll,5,1\n3,LL,5,1\n').notices,
    ).toEqual([
      'catch.csv: ignored column "effort".',
      'catch.csv: took "LL", "ll" as different fleets.',
      'catch.csv: fleet "LL" has no row, and so no catch, in 2.',
    ]);
  });
});

describe('index', () => {
  it.each([
    'year,index,value,cv\n1,a,2,0.1\n1,b,NA,\n2,b,3,\n',
    'year,index,cpue,cv\n1,a,2,0.1\n2,b,3,\n',
    'year,fleet,cpue,cv\n1,a,2,0.1\n2,b,3,\n',
    'year,a,a_cv,b,CV.b\n1,2,0.1,,\n2,,,3,\n',
  ])('reads %j', (text) => {
    expect(read('index.csv', text).data.index).toStrictEqual([
      { year: 1, index: 'a', value: 2, cv: 0.1 },
      { year: 2, index: 'b', value: 3 },
    ]);
  });

  it.each(['value', 'CPUE', 'index'])('reads the one series headed %s', (header) => {
    expect(read('index.csv', `year,${header},cv,unit\n1,2,0.3,mass\n`).data.index).toStrictEqual([
      { year: 1, index: 'cpue', value: 2, cv: 0.3, unit: 'mass' },
    ]);
  });

  it('skips a zero with a notice', () => {
    expect(read('index.csv', 'year,value\n1,0\n2,4\n')).toEqual({
      data: { index: [{ year: 2, index: 'cpue', value: 4 }] },
      notices: ['index.csv, line 2: skipped index "cpue" where it is zero, which has no logarithm.'],
    });
  });
});

describe('ages and lengths', () => {
  it.each([
    'year,fleet,age,count\n1,a,8,5\n1,a,10,1\n3,b,10+,2.5\n2,a,8,NA\n',
    'year,fleet,8,9,10+\n1,a,5,0,1\n2,a,,,\n3,b,0,0,2.5\n',
    'year,fleet,Age_10,a8,total\n1,a,1,5,6\n3,b,2.5,,2.5\n',
  ])('reads %j', (text) => {
    expect(read('ages.csv', text).data.ages).toStrictEqual([
      { year: 1, fleet: 'a', classes: [8, 9, 10], counts: [5, 0, 1] },
      { year: 3, fleet: 'b', classes: [8, 9, 10], counts: [0, 0, 2.5] },
    ]);
  });

  it('notes blanks taken as zero', () => {
    expect(read('ages.csv', 'year,1,2\n1,4,\n2,,\n').notices).toEqual([
      'ages.csv: took empty and NA counts as zero in rows that have other counts (line 2).',
    ]);
  });

  it.each(['year,month,length,count\n1,6,100,3\n1,6,22.5,4\n', 'year,month,L22.5,L100+\n1,6,4,3\n'])(
    'keeps only the lengths that appear in %j',
    (text) => {
      expect(read('lengths.csv', text).data.lengths).toStrictEqual([
        { year: 1, month: 6, fleet: 'all', classes: [22.5, 100], counts: [4, 3] },
      ]);
    },
  );
});

describe('one file', () => {
  it.each(['cpue', 'Index'])('reads year, catch and %s', (header) => {
    expect(
      read('stock.csv', `year,catch,${header},cv,unit,boats\n1,10,,,t,3\n2,NA,0.5,0.2,t,4\n`),
    ).toStrictEqual({
      data: {
        catch: [
          { year: 1, fleet: 'all', catch: 10, unit: 't' },
          { year: 2, fleet: 'all', catch: null, unit: 't' },
        ],
        index: [{ year: 2, index: 'cpue', value: 0.5, cv: 0.2 }],
      },
      notices: ['stock.csv: ignored column "boats".'],
    });
  });

  it('tells several indices from their errors', () => {
    const { data, notices } = read(
      'stock.csv',
      'year,catch,cpue1,cpue1_cv,cpue_ll,cpue_ll_se,cpue1_hi\n1,9,2,0.1,3,0.4,5\n',
    );
    expect(data.index).toStrictEqual([
      { year: 1, index: 'cpue1', value: 2, cv: 0.1 },
      { year: 1, index: 'cpue_ll', value: 3 },
    ]);
    expect(notices).toEqual([
      'stock.csv: took columns "cpue1", "cpue_ll" as indices.',
      'stock.csv: ignored columns "cpue_ll_se", "cpue1_hi".',
    ]);
  });

  it('keeps fleets apart', () => {
    const { data, notices } = read('stock.csv', 'year,fleet,catch,cpue\n1,a,9,2\n2,b,8,3\n');
    expect(data.index).toEqual([
      { year: 1, index: 'a', value: 2 },
      { year: 2, index: 'b', value: 3 },
    ]);
    expect(notices).toEqual(['stock.csv: took each fleet\'s "cpue" as its own index.']);
  });
});

describe('folders', () => {
  it('reads only the tables asked for, in any letter case', () => {
    const folder = scratchFolder({ 'Catch.CSV': 'year,catch\n1,2\n', 'ages.csv': 'broken' });
    expect(readDataSet(folder, { tables: ['catch', 'index'] }).data).toStrictEqual({
      catch: [{ year: 1, fleet: 'all', catch: 2 }],
    });
  });

  it('refuses a path with no data', () => {
    const folder = scratchFolder({ 'other/catch.csv/x': '' });
    const messageFor = (path) => refusal(() => readDataSet(join(folder, path)));
    expect(messageFor('')).toBe(
      `${folder}: expected a folder that holds catch.csv, index.csv, ages.csv, lengths.csv, effort.csv, tags.csv or otoliths.csv; found other.`,
    );
    expect(messageFor('absent')).toBe(`${join(folder, 'absent')}: no such file or folder.`);
    expect(messageFor('other')).toContain('catch.csv: expected a file, found a folder.');
  });
});
