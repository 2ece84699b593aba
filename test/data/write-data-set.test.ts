import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readDataSet } from '../../src/data/read-data-set.js';
import { dataSetFiles } from '../../src/data/write-data-set.js';
import { scratchFolder } from '../support/helpers.js';
import { refusal } from './support.js';

const name = fc
  .string({ unit: fc.constantFrom(...'aB1=-@. ,;"\'\n\t\u00a0ñØ鮪🐟'), minLength: 1, maxLength: 5 })
  .filter((text) => text.trim() !== '');
const names = fc.uniqueArray(name, { minLength: 1, maxLength: 2 }).map((list) => list.sort());
const amount = fc.double({ min: 0, noNaN: true, noDefaultInfinity: true });
const positive = amount.filter((value) => value > 0);
const ascending = (values) =>
  fc.uniqueArray(values, { minLength: 1, maxLength: 3 }).map((list) => list.sort((a, b) => a - b));
const along = (key, values) => values.map((list) => list.map((value) => ({ [key]: value })));
const optional = (parts) => fc.oneof(fc.constant([{}]), parts);
const run = (most) =>
  fc
    .tuple(fc.nat(most), fc.integer({ min: 1, max: 3 }))
    .map(([first, length]) => Array.from({ length }, (_, step) => first + step));

/** A record, in canonical order, for every year, month, zone and name. */
function table(nameKey, unnamed, fields) {
  const axes = [
    along('year', run(2100)),
    optional(along('month', ascending(fc.integer({ min: 1, max: 12 })))),
    optional(along('zone', names)),
    along(nameKey, fc.oneof(names, fc.constant([unnamed]))),
  ];
  return fc.tuple(...axes).chain((parts) => {
    const keys = parts.reduce((rows, part) => rows.flatMap((row) => part.map((key) => ({ ...row, ...key }))));
    return fc.tuple(...keys.map((key) => fields.map((values) => ({ ...key, ...values }))));
  });
}

const samples = (classLists) =>
  classLists.chain((classes) =>
    table(
      'fleet',
      'all',
      fc.record({ classes: fc.constant(classes), counts: fc.tuple(...classes.map(() => amount)) }),
    ),
  );
const catchFields = { catch: fc.option(amount), unit: fc.constantFrom('t', 'kg', 'numbers'), cv: amount };
const indexFields = { value: positive, unit: fc.constant('mass'), cv: amount };
const fish = { length: amount, width: positive, count: fc.integer({ min: 1, max: 1e9 }) };
const otolith = fc.record(
  { ...fish, age: amount, plusGroup: fc.constant(true) },
  { requiredKeys: ['length', 'count', 'age'] },
);
const released = fc.record(
  { ...fish, group: name, zone: name, fleet: name, monthsFollowed: fc.integer({ min: 3, max: 99 }) },
  { requiredKeys: ['group', 'length', 'count'] },
);
const tags = fc.tuple(released, name, amount).map(([release, fleet, length]) => {
  const { group, zone } = release;
  return [
    { ...release, event: 'release', year: 1, month: 11 },
    { group, event: 'return', year: 2, month: 1, ...(zone && { zone }), fleet, length, count: 1 },
  ];
});
const dataSets = fc
  .record(
    {
      catch: table('fleet', 'all', fc.record(catchFields, { requiredKeys: ['catch'] })),
      index: table('index', 'cpue', fc.record(indexFields, { requiredKeys: ['value'] })),
      ages: samples(run(20)),
      lengths: samples(ascending(amount)),
      effort: table(
        'fleet',
        'all',
        fc.record({ effort: fc.option(amount), cv: amount }, { requiredKeys: ['effort'] }),
      ),
      otoliths: table('fleet', 'all', otolith).filter(([{ month }]) => month !== undefined),
      tags,
    },
    { requiredKeys: [], noNullPrototype: true },
  )
  .filter((data) => Object.keys(data).length > 0);

it('reads back what it wrote', () => {
  fc.assert(
    fc.property(dataSets, (data) => {
      const folder = scratchFolder(dataSetFiles(data));
      expect(readDataSet(folder).data).toStrictEqual(data);
    }),
  );
});

it('reads the same records from rows in any order', () => {
  const rows = ['1,1,n,a,1', '1,1,n,B,2', '1,1,s,a,3', '1,11,n,a,4', '1,2,n,a,5', '2,,,a,6'];
  fc.assert(
    fc.property(fc.shuffledSubarray(rows, { minLength: rows.length }), (shuffled) => {
      const folder = scratchFolder({ 'catch.csv': ['year,month,zone,fleet,catch', ...shuffled].join('\n') });
      expect(readDataSet(folder).data.catch.map((record) => record.catch)).toEqual([2, 1, 3, 5, 4, 6]);
    }),
  );
});

const small = {
  catch: [
    { year: 2, fleet: 'all', catch: null },
    { year: 1, fleet: 'all', catch: 1 / 3, unit: 't' },
  ],
  index: [],
  ages: [{ year: 1, fleet: 'a,b', classes: [1, 2], counts: [4, 0] }],
};

it('writes long forms with only the columns in use', () => {
  expect(dataSetFiles(small)).toEqual({
    'catch.csv': 'year,catch,unit\n1,0.3333333333333333,t\n2,,\n',
    'ages.csv': 'year,fleet,age,count\n1,"a,b",1,4\n1,"a,b",2,0\n',
  });
});

it('refuses a name that would read as missing', () => {
  expect(refusal(() => dataSetFiles({ catch: [{ year: 1, zone: 'NA', fleet: 'a', catch: 1 }] }))).toBe(
    'catch.csv: the name "NA" would be read back as missing; choose another.',
  );
});
