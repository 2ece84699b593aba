import { readFileSync } from 'node:fs';
import { CFB, utils, write } from '@e965/xlsx';
import { describe, expect, it } from 'vitest';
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

describe('formulas that were never calculated', () => {
  const fixture = (name) => readFileSync(new URL(`../fixtures/reading/${name}.xlsx`, import.meta.url));
  const withFormulas = (...cells) =>
    workbook({
      effort: [['year', 'a', 'b'], ...cells.map((cell, row) => [2001 + row, 5 + row, { t: 'n', ...cell }])],
    });

  it("refuses a writer's zeros, and reads the same book once it is calculated", () => {
    expect(refusal(() => read('stock.xlsx', fixture('uncalculated')))).toMatch(
      /column "gillnet": the formula .* holds 0/,
    );
    expect(read('stock.xlsx', fixture('calculated')).data.catch.every((record) => record.catch > 0)).toBe(
      true,
    );
  });

  it('refuses a 0 that its formula cannot give, and takes one that it can', () => {
    const book = withFormulas({ f: 'B2*2', v: 10 }, { f: 'B3*2', v: 0 });
    expect(refusal(() => read('stock.xlsx', book))).toContain(
      'line 3, column "b": the formula "=B3*2" holds 0',
    );
    expect(read('stock.xlsx', book, { columns: { b: 'use' } }).data.effort[3].effort).toBe(0);
    expect(
      read('stock.xlsx', withFormulas({ f: 'B2*2', v: 10 }, { f: 'B3-6', v: 0 })).data.effort[3].effort,
    ).toBe(0);
  });

  it('names the formulas of a wide column that has no values', () => {
    expect(refusal(() => read('stock.xlsx', withFormulas({ f: 'B2*2' }, { f: 'B3*2' })))).toContain(
      'a formula with no saved result',
    );
  });
});

it.each(['1.020', '1,020'])('judges the text %s by the numbers of its column', (text) => {
  const catchesOf = (first) => read('stock.xlsx', workbook({ catch: [header, [2001, first], [2002, text]] }));
  expect(catchesOf(880).data.catch[1].catch).toBe(1020);
  expect(catchesOf(880).notices.join()).toContain(`line 3: read "${text}" as 1020`);
  expect(catchesOf(0.88).data.catch[1].catch).toBe(1.02);
  expect(refusal(() => catchesOf(30))).toContain('--set decimal=');
});

it('refuses a small book that would open to a large one', () => {
  const messageOf = (bytes) => refusal(() => read('stock.xlsx', bytes));
  const book = utils.book_new();
  const text = 'x'.repeat(30_000);
  utils.book_append_sheet(
    book,
    utils.aoa_to_sheet([header, ...Array.from({ length: 2000 }, () => [2001, text])]),
    'catch',
  );
  expect(messageOf(write(book, { type: 'buffer', bookSST: true }))).toContain(
    'characters in its cells, and the limit is 50000000',
  );

  const archive = CFB.read(workbook(withCatch(1)), { type: 'buffer' });
  const withSheet = (xml) => {
    CFB.utils.cfb_add(archive, '/xl/worksheets/sheet1.xml', Buffer.from(xml));
    return CFB.write(archive, { type: 'buffer', fileType: 'zip' });
  };
  for (const xml of ['<c/>'.repeat(500_001), '<hyperlink ref="A1:XFD1048576"/>'])
    expect(messageOf(withSheet(xml))).toContain('more cells than the limit of 500000');
});
