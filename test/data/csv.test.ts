import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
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
    ['\n"a";"b"\n1;2,5\n', 't.csv, line 2: the cells look separated by semicolons'],
    ['a\tb\n1\t2\n', 't.csv, line 1: the cells look separated by tabs'],
    [Buffer.from('\uFEFFa,b\n', 'utf16le'), 't.csv: this looks like UTF-16 text'],
    [Buffer.from('a,b\n', 'utf16le').swap16(), 't.csv: this looks like UTF-16 text'],
    [Buffer.from('a,b\nEspaña,1\n', 'latin1'), 't.csv: this looks like text in another encoding'],
    [Buffer.from('504b03041400', 'hex'), 't.csv: this looks like a spreadsheet workbook'],
  ])('refuses file %#', (content, message) => {
    expect(refusal(() => table(content))).toContain(message);
  });
});
