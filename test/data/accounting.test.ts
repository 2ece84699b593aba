// Every file, sheet, column and row that is handed over is either used as what it is, or named in a notice.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readDataSet } from '../../src/data/read-data-set.js';
import { InputError } from '../../src/settings/input-error.js';
import { scratchFolder } from '../support/helpers.js';
import { workbook } from './support.js';

const YEARS = [2001, 2002, 2003, 2004];
const VALUE_HEADERS = { catch: 'catch', index: 'value', effort: 'effort', ages: 'count', stock: 'catch' };
const EXTRA_HEADERS = ['Trawl', 'cpue_b', 'depth', 'notes', 'TAC', 'se', 'discards', 'n', 'total', '3'];
const OTHER_NAMES = ['cpue', 'catches', 'discards', 'survey 2', 'old', 'tags', 'README'];

const tableShape = fc.record({
  isLong: fc.boolean(),
  extras: fc.uniqueArray(fc.constantFrom(...EXTRA_HEADERS), { maxLength: 2 }),
  surround: fc.subarray(['title', 'comment', 'total']),
});
const handedOver = fc.record({
  form: fc.constantFrom('folder', 'workbook', 'file'),
  tables: fc.dictionary(fc.constantFrom('catch', 'index', 'effort', 'ages'), tableShape, { minKeys: 1 }),
  others: fc.subarray(OTHER_NAMES, { maxLength: 2 }),
  wanted: fc.subarray(['catch', 'index', 'effort', 'ages'], { minLength: 1 }),
});

/** Each value is its own number, so that it can be traced into the data set. */
function tableOf(name, { isLong, extras, surround }, nextValue) {
  const own =
    name === 'stock'
      ? ['catch', 'cpue']
      : isLong
        ? [VALUE_HEADERS[name] ?? 'value']
        : name === 'ages'
          ? ['1', '2']
          : ['north'];
  const keys = name === 'ages' && isLong ? ['year', 'age'] : ['year'];
  const headers = [...own, ...extras];
  const cells = [];
  const rows = surround.includes('title') ? [['From the working group']] : [];
  const addRow = (start) => {
    const values = headers.map(nextValue);
    rows.push([...start, ...values]);
    cells.push(...values.map((value, at) => ({ value, name, header: headers[at], line: rows.length })));
  };
  rows.push([...keys, ...headers]);
  for (const year of YEARS) addRow([year, 1].slice(0, keys.length));
  if (surround.includes('comment')) addRow(['# 2005', 1].slice(0, keys.length));
  if (surround.includes('total')) addRow(['Total', 1].slice(0, keys.length));
  return { name, rows, cells, hasTitle: surround.includes('title') };
}

function pathOf(form, tables) {
  if (form === 'workbook')
    return join(
      scratchFolder({
        'book.xlsx': workbook(Object.fromEntries(tables.map(({ name, rows }) => [name, rows]))),
      }),
      'book.xlsx',
    );
  const folder = scratchFolder(
    Object.fromEntries(tables.map(({ name, rows }) => [`${name}.csv`, rows.join('\n')])),
  );
  return form === 'file' ? join(folder, 'stock.csv') : folder;
}

it('uses or names every value', () => {
  let accepted = 0;
  fc.assert(
    fc.property(handedOver, ({ form, tables: shapes, others, wanted }) => {
      let count = 0;
      const nextValue = () => Math.round(500 + 300 * Math.sin((++count) ** 2)) + count / 1024;
      const plain = { isLong: true, extras: [], surround: [] };
      const tables = (
        form === 'file'
          ? [['stock', Object.values(shapes)[0]]]
          : [...Object.entries(shapes), ...others.map((name) => [name, plain])]
      ).map(([name, shape]) => tableOf(name, shape, nextValue));
      let read;
      try {
        read = readDataSet(pathOf(form, tables), { tables: wanted });
      } catch (error) {
        if (error instanceof InputError) return;
        throw error;
      }
      accepted++;
      const used = new Set(
        Object.values(read.data).flatMap((records) =>
          records.flatMap((one) => one.counts ?? one.catch ?? one.value ?? one.effort),
        ),
      );
      for (const { name, cells, hasTitle } of tables) {
        const own = read.notices.filter(
          (notice) => notice.includes(`${name}.csv`) || notice.includes(`"${name}"`),
        );
        const says = (pattern) => own.some((notice) => new RegExp(pattern).test(notice));
        if (says(`did not read .*${name}\\.csv|ignored sheets? .*"${name}"`)) {
          expect(cells.filter(({ value }) => used.has(value))).toEqual([]);
          continue;
        }
        expect(says('skipped the title')).toBe(hasTitle);
        for (const { value, header, line } of cells)
          expect(
            says(`ignored columns? .*"${header}"|line ${line}: skipped|comments \\(line ${line}\\)`),
          ).toBe(!used.has(value));
      }
    }),
    { numRuns: 200 },
  );
  expect(accepted).toBeGreaterThan(50);
});

it('names what lies in a Lowestoft folder, but not what is hidden', () => {
  const files = {
    'cn.dat': 'Catch\n1 2\n2001 2001\n1 2\n1\n5 6\nSee the report',
    'lf.dat': '',
    'runs/a': '',
    '.DS_Store': '',
    '~$a.xlsx': '',
  };
  const notices = readDataSet(scratchFolder(files)).notices.join('\n');
  expect(notices).toContain('cn.dat: ignored line 7.');
  expect(notices).toContain('did not read lf.dat, runs.');
});
