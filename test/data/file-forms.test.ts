import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { read, refusal, workbook } from './support.js';

const SAMPLES = {
  'catch.csv': 'year,fleet,catch\n2001,Côte,1850.5\n2001,seine,12910\n2002,Côte,NA\n2002,seine,7',
  'index.csv': 'year,LL,LL_cv,survey\n2001,1.234,0.2,NA\n2002,1.05,0.25,3400',
  'ages.csv': 'year,age,count\n2001,1,1500\n2001,2,30.5\n2002,2,7',
  'lengths.csv': 'year,20,22.5\n2001,1500,2.5\n2002,7,0',
  'effort.csv': 'year,month,zone,effort\n2001,1,north,1500\n2002,2,south,30.5',
  'tags.csv':
    'group,event,year,month,length,width,count\na,release,2005,6,60.5,2.5,1800\na,return,2006,2,85,5,2',
  'otoliths.csv': 'year,month,length,age,count\n2005,6,60.5,1.125,1800\n2006,2,85,3,2',
  'stock.csv': 'year,catch,cpue\n2001,1850.5,NA\n2002,12910,1.05',
};

const byLine = (change) => (text) => text.split('\n').map(change).join('\n');
const byCell = (change) => (text) => text.replace(/[^,\n]+/g, change);
const byHeader = (change) => byLine((line, at) => (at === 0 ? change(line) : line));
const separated = (separator) => (text) => text.replaceAll(',', separator);
const european = (text) => separated(';')(text).replaceAll('.', ',');
const cellsOf = (text) =>
  text.split('\n').map((line) => line.split(',').map((cell) => (isNaN(Number(cell)) ? cell : Number(cell))));

const FORMS = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16 with tabs': (text) => iconv.encode(separated('\t')(text), 'utf-16le', { addBOM: true }),
  'big-endian UTF-16 without a mark': (text) => iconv.encode(text, 'utf-16be'),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  'separate accents': (text) => text.normalize('NFD'),
  'CRLF and Ctrl-Z': (text) => `${text.replaceAll('\n', '\r\n')}\r\n\x1a`,
  'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
  semicolons: separated(';'),
  'tabs with empty cells': (text) => separated('\t')(text).replaceAll('NA', ''),
  'quoted cells and tabs': (text) => separated('\t')(byCell('"$&"')(text)).replaceAll('"NA"', ''),
  spaces: separated('   '),
  'runs of tabs': byLine((line, at) => line.replaceAll(',', at % 2 ? '\t\t' : '\t')),
  'decimal commas': european,
  'quoted decimal commas': byCell((cell) => `"${cell.replace('.', ',')}"`),
  'a line for Excel': (text) => `sep=;\n${european(text)}`,
  'padded cells': byCell(' $& '),
  'capitals in the header': byHeader((line) =>
    line.replace(/[a-z]{4,}/g, (word) => (word === 'survey' ? word : word.toUpperCase())),
  ),
  'a commented header': byHeader((line) => line.replace(/^year/, '# year')),
  titles: (text) => `Data by year, "draft\nYear,2020\n\n${text}`,
  'a title over spaces': (text) => `Data by year\n${separated(' ')(text)}`,
  'blank rows': (text) => `\n${text.replaceAll('\n', '\n,,\n \n')}\n\n`,
  comments: (text) => `# made up\n${text}\n# the end`,
  'a code fence': (text) => `\`\`\`csv\n${text}\n\`\`\``,
  'a row of totals': (text) => `${text}\nTotal,5`,
  'a trailing separator': byLine((line) => `${line},`),
  'a trailing separator below the header': byLine((line, at) => (at ? `${line},` : line)),
  "write.csv's row names": byLine((line, at) => `"${at ? 3 * at : ''}",${line}`),
  "write.table's row names": byLine((line, at) => `${at ? `"${at}" ` : ''}${line.replaceAll(',', ' ')}`),
  'row names read back': byLine((line, at) => `${at || 'X'},${line}`),
  remarks: byLine((line, at) => `${line},${at ? 'checked' : 'Remarks'}`),
  'reversed columns': byLine((line) => line.split(',').reverse().join()),
  'reversed rows': byLine((line, at, lines) => (at ? lines.at(-at) : line)),
  'a workbook': (text) =>
    workbook({ Notes: [['By year']], Data: [['Title'], [], ...cellsOf(text).map((row) => [null, ...row])] }),
};

describe.each(Object.entries(SAMPLES))('%s', (file, text) => {
  it.each(Object.entries(FORMS))('reads the same with %s', (_, change) => {
    expect(read(file, change(text)).data).toStrictEqual(read(file, text).data);
  });
});

const catches = (text, settings = {}) =>
  read('catch.csv', text, settings).data.catch.map((record) => record.catch);

describe('numbers', () => {
  it.each([
    ['year;catch\n1;1.234,5\n2;2.000', [1234.5, 2000]],
    ['year;catch\n1;1\u00a0234,5\n2;2,000', [1234.5, 2]],
    ['year,catch\n1,"1,234.5"\n2,"2,000"', [1234.5, 2000]],
    ['year;catch;cv\n1;1,234;0,2', [1.234]],
    ['year,catch\n1,1.234\n2,987', [1.234, 987]],
    ['year\tcatch\n1\t1.234\n2\t2.500', [1.234, 2.5]],
    ['year;catch\n1;1,234E+03', [1234]],
  ])('reads %j', (text, values) => {
    expect(catches(text)).toEqual(values);
  });

  it.each([
    'year;catch\n1;1,234',
    'year;catch\n1;1.234',
    'year,catch\n1,"1,234"',
    'year\tcatch\n1\t1.234\n2\t987',
    'year;zone;catch;depth\n1;27.4;1.234;10.5',
  ])('leaves %j to the setting', (text) => {
    expect(refusal(() => catches(text))).toMatch(
      /line 2, column "catch": "1[.,]234" is ambiguous.*decimal=point/,
    );
    expect(['point', 'comma'].map((decimal) => catches(text, { decimal })[0]).sort()).toEqual([1.234, 1234]);
  });

  it('tells of a mark taken as a thousands separator', () => {
    expect(read('catch.csv', 'year;catch;cv\n1;1.234;0,2').notices).toEqual([
      'catch.csv, line 2: read "1.234" as 1234, since the file has decimal commas.',
    ]);
  });

  it('takes codes as missing only when told, and only among values', () => {
    const text = 'year;fleet;catch\n99;99;-999,0\n100;99;n/a\n101;99;99\n102;99;5';
    expect(refusal(() => catches(text))).toMatch(/line 2, column "catch".*--set missingCodes=-999\./);
    expect(catches(text, { missingCodes: [-999, 'n/a', 99] })).toEqual([null, null, null, 5]);
  });

  it('refuses a number that contradicts the setting', () => {
    expect(refusal(() => catches('year;catch\n1;1.5', { decimal: 'comma' }))).toContain(
      'expected a decimal comma',
    );
  });
});

it.each([
  ['year;catch\n1;1,5\n2;2.5', 'line 3, column "catch": "2.5" has another decimal mark than "1,5" on line 2'],
  ['year;catch\n1;1,23,4', 'line 2, column "catch": expected a number'],
  ['year,catch\n1,１２', 'Type it in the plain digits'],
  ['year,catch\n2001,12,5\n2002,13,5', 'line 2: expected 2 cells as in the header, got 3.'],
  ['year,catch\n2001,1850,5\n2002,1851,5', 'line 2: expected 2 cells as in the header, got 3.'],
  ['year a b\n2001 1 2\n2002 3', 'line 3: expected 3 cells as in the header, got 2. In a space-separated'],
  ['2001,5\nyear,catch\n2002,6', 'line 1: looks like data, but is above the header on line 2'],
  ['year,a,b\n,t,kg\n2001,1,2', 'line 2: "t", "kg" looks like a row of units'],
  ['year,catch\n2001,5\n#REF!,6', 'line 3, column "year": expected a year'],
  ['year;a;b;both\n1;0,5;1,5;2\n2;1,5;1,5;3\n3;1;1,5;2,5', 'column "both": is the sum of the other columns'],
  ['year,fleet,catch\n1,LL,5\n2,ll.,5', 'line 3, column "catch": "ll." differs from "LL" on line 2'],
  ['year,zone,catch\n1,North,5\n2,north,5', '"north" differs from "North"'],
  ['year,catch\n1,5\0', 'line 2: holds a NUL byte'],
  ['', 'the file is empty'],
])('refuses %j', (text, message) => {
  expect(refusal(() => catches(text))).toContain(message);
});

it('takes a fleet called year as data', () => {
  expect(catches('year,fleet,catch\n1,year,5\n2,year,6')).toEqual([5, 6]);
});

describe('code pages', () => {
  const named = (name, encoding) => iconv.encode(`year,fleet,catch\n1,${name},5`, encoding);

  it('says when it takes a name as Western European', () => {
    expect(read('catch.csv', named('España', 'windows-1252')).notices[0]).toMatch(
      /line 2: .*"España".*encoding=/,
    );
  });

  it.each([
    ['Трал', 'windows-1251'],
    ['Łódź', 'windows-1250'],
    ['延縄', 'shift_jis'],
    ['拖网', 'gbk'],
  ])('needs the setting for %s', (name, encoding) => {
    expect(refusal(() => catches(named(name, encoding)))).toMatch(
      /line 2: the file is not UTF-8.*--set encoding=/,
    );
    for (const saved of [encoding, 'utf8'])
      expect(read('catch.csv', named(name, saved), { encoding }).data.catch[0].fleet).toBe(name);
  });

  it('needs none for a title', () => {
    expect(catches(iconv.encode('Вылов\nyear,catch\n1,5', 'windows-1251'))).toEqual([5]);
  });

  it('refuses a file that is only partly UTF-8', () => {
    const mixed = Buffer.concat([named('Côte', 'utf8'), Buffer.from('\n2,Côte,5', 'latin1')]);
    expect(refusal(() => catches(mixed, { encoding: 'windows-1252' }))).toMatch(
      /line 3: .* a byte in another encoding/,
    );
  });
});
