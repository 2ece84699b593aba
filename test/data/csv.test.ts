import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CsvCursor } from '../../src/data/csv-cursor.js';
import { formatCsv, formatCsvCell } from '../../src/data/format-csv.js';
import { readTable } from '../../src/data/read-table.js';
import { inFolder, refusal } from './support.js';

const table = (content) => inFolder('t.csv', content, (folder) => readTable(join(folder, 't.csv')));

describe('formatCsv', () => {
  it('keeps every digit and leaves missing cells empty', () => {
    const rows = [
      [0.1 + 0.2, null, 'x,"y"'],
      [0, undefined, 1e-21],
    ];
    expect(formatCsv(['a', 'b', 'c'], rows)).toBe('a,b,c\n0.30000000000000004,,"x,""y"""\n0,,1e-21\n');
    expect(formatCsv(['a', 'b'], [])).toBe('a,b\n');
  });

  it.each([NaN, Infinity, -Infinity])('refuses %s', (value) => {
    expect(() => formatCsv(['a', 'b'], [[1, value]])).toThrow(`Cannot write ${value} in column "b"`);
  });

  it('quotes one cell only where needed', () => {
    const cells = ['plain', '', 'a,b', 'a"b', 'a\nb', ' a'].map(formatCsvCell);
    expect(cells).toEqual(['plain', '', '"a,b"', '"a""b"', '"a\nb"', '" a"']);
  });
});

describe('readTable', () => {
  it.each(['\n', '\r\n', '\r'])('numbers lines past blanks and quoted breaks, ending in %j', (ending) => {
    const text = '\uFEFF\n a , b \n\n1,"x\ny"\n,\n  \n2, "z" '.replaceAll('\n', ending);
    expect(table(text)).toMatchObject({
      header: ['a', 'b'],
      headerLine: 2,
      rows: [
        { line: 4, cells: ['1', 'x\ny'] },
        { line: 8, cells: ['2', 'z'] },
      ],
    });
  });

  it.each([
    ['', 't.csv: the file is empty'],
    [' \n,\n', 't.csv: the file is empty'],
    ['a,b\n1,2\n\n1,2,5\n', 't.csv, line 4: expected 2 cells as in the header, got 3.'],
    ['a,b\n1\n', 't.csv, line 2: expected 2 cells as in the header, got 1.'],
    ['a,b\n1,2\n3,"4\n5,6\n', 't.csv, line 3: a quotation mark is out of place or never closed'],
    ['"a";"b"\n1;2,5\n', 't.csv, line 1: expected commas between cells'],
    ['a\tb\n1\t2\n', 't.csv, line 1: expected commas between cells'],
    [Buffer.from('a,b\nEspaña,1\n', 'latin1'), 't.csv: this is in another encoding'],
    [Buffer.from('504b03041400', 'hex'), 't.csv: this looks like a workbook'],
  ])('refuses file %#', (content, message) => {
    expect(refusal(() => table(content))).toContain(message);
  });
});

describe('text that a spreadsheet would run', () => {
  it('is guarded, in headers too, while numbers are not', () => {
    const row = ['=1+1', '@SUM(A1)', '+x', '-2+3', "'=x", 'a;=b', -2, '-1e-5', "'plain"];
    expect(row.map((cell) => formatCsv(['=h'], [[cell]]).split('\n')[1])).toEqual([
      "'=1+1",
      "'@SUM(A1)",
      "'+x",
      "'-2+3",
      "''=x",
      '"a;=b"',
      '-2',
      '-1e-5',
      "'plain",
    ]);
    expect(formatCsv(['=h'], [])).toBe("'=h\n");
    expect(formatCsvCell(' =x')).toBe("' =x");
  });

  it('is restored by both readers of results', () => {
    const text = fc.string({ unit: fc.constantFrom(...'=+-@\'" \t;,a1'), maxLength: 4 });
    fc.assert(
      fc.property(fc.tuple(fc.constant('1'), text, text), (row) => {
        inFolder('t.csv', formatCsv(['a', 'b', 'c'], [row]), (folder) => {
          const cursor = new CsvCursor(join(folder, 't.csv'));
          cursor.advance();
          cursor.advance();
          cursor.close();
          expect(cursor.cells).toEqual(row);
          expect(readTable(cursor.file).rows[0].cells).toEqual(row);
          return {};
        });
      }),
    );
  });
});
