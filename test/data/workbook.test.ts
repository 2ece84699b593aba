import { expect, it } from 'vitest';
import { read, refusal, workbook } from './support.js';

const header = ['year', 'catch'];
const withCatch = (cell) => ({ catch: [header, [2001, 12.5], [2002, cell]] });

it.each(['xlsx', 'biff8'])('reads a sheet for each table from %s', (type) => {
  const sheets = {
    Notes: [['made up']],
    'Catch ': [header, [2001, 1.234], [2002, 987]],
    INDEX: [
      ['year', 'value'],
      [2001, '0,5'],
    ],
  };
  expect(read('stock.xlsx', workbook(sheets, undefined, type))).toEqual({
    data: {
      catch: [
        { year: 2001, fleet: 'all', catch: 1.234 },
        { year: 2002, fleet: 'all', catch: 987 },
      ],
      index: [{ year: 2001, index: 'cpue', value: 0.5 }],
    },
    notices: ['stock.xlsx: ignored sheet "Notes".'],
  });
});

it('takes the value of a cell, not its rounded display', () => {
  const { data } = read('catch.xlsx', workbook(withCatch({ t: 'n', v: 1234.567, z: '#,##0', f: 'A1*2' })));
  expect(data.catch[1].catch).toBe(1234.567);
});

it.each([
  [{ t: 'n', v: 45413, z: 'd-mmm' }, 'got "the date 1-May"'],
  [{ t: 'e', v: 7 }, 'got "#DIV/0!"'],
  [{ t: 'n', f: 'B2*2' }, 'got "=B2*2"'],
  [true, 'got "true"'],
  ['1,234', '"1,234" is ambiguous'],
])('refuses the cell %j', (cell, message) => {
  const refused = refusal(() => read('stock.xlsx', workbook(withCatch(cell))));
  expect(refused).toContain('stock.xlsx, sheet "catch", line 3, column "catch"');
  expect(refused).toContain(message);
});

it('refuses merged data, a choice of sheets and a damaged file', () => {
  const merge = (sheets) => (sheets.catch['!merges'] = [{ s: { r: 1, c: 1 }, e: { r: 2, c: 1 } }]);
  const messageOf = (bytes) => refusal(() => read('stock.xlsx', bytes));
  expect(messageOf(workbook(withCatch(null), merge))).toContain('line 2: cells B2:B3 are merged');
  expect(messageOf(workbook({ a: [header, [1, 2]], b: [header, [1, 3]] }))).toContain(
    '2 have a column "year"',
  );
  expect(messageOf(workbook(withCatch(1)).subarray(0, 900))).toContain('damaged or cut short');
});
