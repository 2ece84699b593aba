import { expect, it } from 'vitest';
import { read, refusal, workbook } from './support.js';

const TABLE = 'year,catch\n2001,5\n2002,6\n';

it.each([
  '* provisional',
  'Source: ICES, 2023',
  '1) Data for 2002 are preliminary,',
  'Total,11\nNote: rounded',
])('skips %j below a table', (note) => {
  const { data, notices } = read('catch.csv', TABLE + note);
  expect(data.catch.map((row) => row.catch)).toEqual([5, 6]);
  expect(notices.join()).toContain('skipped the notes');
});

it.each(['2003*,7', '*2003,7', 'prov. 2003,7', 'prov 2003;7', 'Mean,5.5', ',7', 'New series\n2003,7'])(
  'does not skip %j',
  (row) => {
    expect(refusal(() => read('catch.csv', TABLE + row))).toContain('line 4');
  },
);

it('reads sheets named "Catch data" and "CPUE data", with their footnotes', () => {
  const sheet = (header) => [['year', header], [2001, 5], [2002, 6], [], ['Source: WG']];
  const { data } = read('stock.xlsx', workbook({ 'Catch data': sheet('catch'), 'CPUE data': sheet('cpue') }));
  expect([data.catch.length, data.index.length]).toEqual([2, 2]);
});
