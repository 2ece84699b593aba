import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { readDataSet } from '../../src/data/read-data-set.js';
import { readSettingsFile } from '../../src/scenarios/settings-file.js';
import { inFolder, read, refusal, workbook } from './support.js';

describe('data', () => {
  it('refuses a large file unread', () => {
    const grown = (folder) => {
      truncateSync(join(folder, 'catch.csv'), 51e6);
      return readDataSet(folder);
    };
    expect(refusal(() => inFolder('catch.csv', '', grown))).toBe(
      'catch.csv: is larger than the limit of 50 MB.',
    );
  });

  it('refuses a workbook that unpacks to too much', () => {
    const bytes = workbook({ catch: [['year']] });
    bytes.writeUInt32LE(51e6, bytes.indexOf('PK\x01\x02') + 24);
    expect(refusal(() => read('stock.xlsx', bytes))).toContain('unpacks to more than the limit of 50 MB');
  });

  it.each([
    ['lines', 'catch.csv', `year,catch${'\n'.repeat(1e6 + 1)}`, 'more lines than the limit of 1000000'],
    ['columns', 'lengths.csv', `year,${range(6000).join()}\n1`, '6001 columns, and the limit is 6000'],
    ['fleets', 'catch.csv', `year,f${range(501).join(',f')}\n1${',1'.repeat(501)}`, 'the limit is 500'],
    ['years', 'index.csv', 'year,value\n1,1\n2001,1', '2001 years from its first to its last'],
    ['ages', 'ages.csv', 'year,age,count\n1,301,1', 'from 0 to 300'],
    ['classes', 'lengths.csv', `year,length,count\n1,${range(5001).join(',1\n1,')},1`, '5001 classes'],
  ])('refuses too many %s', (_, file, text, message) => {
    expect(refusal(() => read(file, text))).toContain(message);
  });
});

describe('scenarios and settings', () => {
  const treeOf = (content) =>
    inFolder('s.yaml', content, (folder) => readSettingsFile(join(folder, 's.yaml'))).tree;
  const doubling = (use) =>
    ['a0: &a0 {x: 1}', ...range(1, 40).map((n) => `a${n}: &a${n} ${use(`*a${n - 1}`)}`)].join('\n');

  it.each([
    ['size', `# ${'x'.repeat(2e6)}`, 'larger than the limit of 2 MB'],
    ['nesting', `a: ${'['.repeat(1e5)}`, 's.yaml:1: nested deeper than the limit of 50'],
    [
      'keys',
      range(5002)
        .map((key) => `k${key}: 1`)
        .join('\n'),
      'more keys than the limit of 5000',
    ],
    ['aliases', `a: &a 1\nb: [${'*a,'.repeat(1001)}]`, 's.yaml:2: more aliases than the limit of 1000'],
    ['aliased values', doubling((alias) => `[${alias}, ${alias}]`), 'more values than the limit of 100000'],
    [
      'merged values',
      doubling((alias) => `{<<: [${alias}, ${alias}]}`),
      'more values than the limit of 100000',
    ],
    [
      'a code page in a value',
      Buffer.from('a: 1\nname: "# été"', 'latin1'),
      's.yaml:2: the file is not UTF-8',
    ],
    ['a code fence', '```yaml\na: 1\n```', 's.yaml:1: remove this Markdown code fence'],
  ])('refuses %s', (_, text, message) => {
    expect(refusal(() => treeOf(text))).toContain(message);
  });

  it('allows one anchor many uses', () => {
    expect(treeOf(`a: &a {x: 1}\nb: [${'*a,'.repeat(500)}]`).b).toHaveLength(500);
  });

  it.each([
    Buffer.from('\uFEFFname: été\r\n', 'utf16le'),
    Buffer.from('# encoding: windows-1252\nname: été', 'latin1'),
    Buffer.from('name: "\\xe9t\\xe9" # été', 'latin1'),
    'name:\u00a0été'.normalize('NFD'),
  ])('decodes file %#', (content) => {
    expect(treeOf(content)).toEqual({ name: 'été' });
  });
});
