import { expect, it } from 'vitest';
import { dataSetFiles } from '../../src/data/write-data-set.js';
import { read } from './support.js';

it('reads effort with a column per fleet', () => {
  expect(read('effort.csv', 'year,ll_effort,ll_effort_cv,ps\n1,5,0.1,NA').data.effort).toStrictEqual([
    { year: 1, fleet: 'll_effort', effort: 5, cv: 0.1 },
    { year: 1, fleet: 'ps', effort: null },
  ]);
});

it('reads tags without zones or fleets, and drops counts of zero', () => {
  const text =
    'group,event,year,month,length,count\na,Return,2,1,61.5,1\na,release,1,6,50,2\na,return,2,2,70,0';
  expect(read('tags.csv', text).data.tags).toStrictEqual([
    { group: 'a', event: 'release', year: 1, month: 6, length: 50, count: 2 },
    { group: 'a', event: 'return', year: 2, month: 1, fleet: 'all', length: 61.5, count: 1 },
  ]);
});

it.each([
  ['effort.csv', 'year,month,zone,fleet,effort,cv\n1,2,n,x,3.5,0.1\n'],
  [
    'tags.csv',
    'group,event,year,month,zone,fleet,length,width,count,months_followed\n' +
      'a,release,1,6,n,,50,5,9,12\na,return,2,5,s,x,70,5,1,\n',
  ],
  [
    'otoliths.csv',
    'year,month,zone,fleet,length,width,age,count\n1,2,n,x,50,5,1.125,2\n1,2,n,x,190,5,15+,1\n',
  ],
])('keeps the format of %s', (file, text) => {
  const { data, notices } = read(file, text);
  expect(notices).toEqual([]);
  expect(dataSetFiles(data)).toEqual({ [file]: text });
});
