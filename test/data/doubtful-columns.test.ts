import { describe, expect, it } from 'vitest';
import { read, refusal } from './support.js';

const LONGLINE = [410, 520, 480, 700, 655, 810, 760, 590];
const TRAWL = [95, 180, 310, 240, 420, 365, 150, 275];
const BOTH = LONGLINE.map((amount, year) => amount + TRAWL[year]);
const CPUE = [2.1, 1.9, 2.0, 1.6, 1.4, 1.5, 1.1, 1.2];
const times = (values, factor) => values.map((value) => Number((value * factor).toFixed(3)));

/** Columns by header, from 2001. */
const wide = (columns) =>
  [
    ['year', ...Object.keys(columns)].join(),
    ...CPUE.map((_, year) => [2001 + year, ...Object.values(columns).map((own) => own[year])].join()),
  ].join('\n');
const long = (header, series) =>
  [
    `year,${header}`,
    ...Object.entries(series).flatMap(([name, own]) =>
      own.map((value, year) => `${2001 + year},${name},${value}`),
    ),
  ].join('\n');
const fleetsOf = ({ data }) => [...new Set(data.catch.map(({ fleet }) => fleet))];

describe('another quantity among the fleets', () => {
  const limit = [900, 900, 950, 950, 1000, 1000, 800, 800];
  it.each([
    'Agreed TAC',
    'TAC (t)',
    'quota_t',
    'ICES advice',
    'SSB',
    'Recruits age 1',
    'Mean F 2-4',
    'Catch limit',
    'TACs',
    'Stock size',
    'AgreedTAC',
    'Quota EU',
    'Fishing mortality',
    'F/FMSY',
    'Allowable catch',
    'Catch quota (t)',
    'Cuota',
    'Kvote',
    'Límite de captura',
    'Management target',
    'discard rate',
    'trawl share',
    'Discards (%)',
    'Blim',
    'Spawning stock',
    'Price',
    'Value (EUR)',
  ])('refuses %s in either form', (name) => {
    const series = { Longline: LONGLINE, Trawl: TRAWL, [name]: limit };
    for (const text of [wide(series), long('fleet,catch', series)]) {
      expect(refusal(() => read('catch.csv', text))).toContain(`--set 'columns={"${name}": ignore}'`);
      const ignored = read('catch.csv', text, { columns: { [name]: 'ignore' } });
      expect(fleetsOf(ignored)).toEqual(['Longline', 'Trawl']);
      expect(ignored.notices.join()).toContain(name);
      expect(fleetsOf(read('catch.csv', text, { columns: { [name]: 'use' } }))).toContain(name);
    }
  });

  it.each(['Non-quota boats', 'Tacoma', 'F1', 'Recreational', 'Stockholm trawl', 'Discards'])(
    'takes %s as a fleet',
    (name) => {
      expect(fleetsOf(read('catch.csv', wide({ Longline: LONGLINE, [name]: TRAWL })))).toContain(name);
    },
  );

  it('refuses a key of columns that matches nothing', () => {
    expect(() => read('catch.csv', wide({ catch: TRAWL }), { columns: { TAC: 'ignore' } })).toThrow(
      'is called "TAC"',
    );
  });
});

describe('a total among its parts', () => {
  it.each(['All fleets', 'Total catch', 'Subtotal', 'TOTAL (t)', 'Combined', 'Gesamt'])(
    'refuses %s',
    (name) => {
      const series = { Longline: LONGLINE, Trawl: TRAWL, [name]: BOTH };
      for (const [file, header] of [
        ['catch.csv', 'fleet,catch'],
        ['catch.csv', 'zone,catch'],
        ['effort.csv', 'fleet,effort'],
      ])
        expect(refusal(() => read(file, long(header, series)))).toContain(
          `"${name}" is the sum of the other`,
        );
    },
  );

  it('refuses a subtotal, whatever its name, and a total of fleets that are not all listed', () => {
    const text = (name, amounts, more = {}) =>
      long('fleet,catch', { Longline: LONGLINE, Trawl: TRAWL, [name]: amounts, ...more });
    for (const name of ['EU total', 'EU'])
      expect(refusal(() => read('catch.csv', text(name, BOTH, { Norway: times(CPUE, 1500) })))).toContain(
        `"${name}" looks like a total`,
      );
    expect(refusal(() => read('catch.csv', text('Total catch', times(BOTH, 1.1))))).toContain(
      'looks like a total',
    );
  });

  it("refuses each zone's own total of its fleets", () => {
    const rows = (zone, series) =>
      long(
        'zone,fleet,catch',
        Object.fromEntries(Object.entries(series).map(([name, own]) => [`${zone},${name}`, own])),
      );
    const south = rows('south', { Gillnet: times(CPUE, 100) }).replace(/^.*/, '');
    expect(
      refusal(() =>
        read('catch.csv', rows('north', { Longline: LONGLINE, Trawl: TRAWL, Nord: BOTH }) + south),
      ),
    ).toContain('"Nord"');
  });

  it('refuses the catch beside its landings, but adds landings and discards', () => {
    expect(
      refusal(() => read('catch.csv', long('fleet,catch', { catch: BOTH, landings: LONGLINE }))),
    ).toContain('total');
    expect(fleetsOf(read('catch.csv', wide({ landings: LONGLINE, discards: TRAWL })))).toHaveLength(2);
  });

  it('ignores a fleet called catch, and not the column', () => {
    const text = long('fleet,catch', { catch: BOTH, landings: LONGLINE, discards: TRAWL });
    expect(refusal(() => read('catch.csv', text))).toContain('fleet "catch" is the sum of the other fleets');
    expect(fleetsOf(read('catch.csv', text, { columns: { catch: 'ignore' } }))).toEqual([
      'discards',
      'landings',
    ]);
  });

  it('says when landings stand for the catch', () => {
    expect(read('catch.csv', wide({ Landings: LONGLINE })).notices.join()).toContain(
      'any discards are left out',
    );
  });
});

describe('the limits of an interval', () => {
  const [low, high] = [times(CPUE, 0.7), times(CPUE, 1.4)];
  it.each([
    ['low95', 'high95'],
    ['lb', 'ub'],
    ['LL', 'UL'],
    ['q025', 'q975'],
    ['2.5%', '97.5%'],
  ])('ignores cpue_%s in one file, and refuses it in a table', (lower, upper) => {
    const series = { cpue: CPUE, [`cpue_${lower}`]: low, [`cpue_${upper}`]: high };
    const { data, notices } = read('stock.csv', wide({ catch: BOTH, ...series }));
    expect(data.index.map(({ value }) => value)).toEqual(CPUE);
    expect(notices.join()).toContain(`ignored columns "cpue_${lower}", "cpue_${upper}"`);
    for (const text of [wide(series), long('index,value', series)])
      expect(refusal(() => read('index.csv', text))).toMatch(
        new RegExp(`"cpue_(${lower}|${upper})".*interval`),
      );
  });

  it('knows them by their numbers, even where their width varies', () => {
    const sds = [0.1, 0.25, 0.15, 0.3, 0.12, 0.2, 0.35, 0.18];
    const ends = (below, above) => ({
      unten: CPUE.map((value, year) => (value * below(sds[year])).toFixed(2)),
      oben: CPUE.map((value, year) => (value * above(sds[year])).toFixed(2)),
    });
    for (const limits of [
      ends(
        (sd) => Math.exp(-2 * sd),
        (sd) => Math.exp(2 * sd),
      ),
      ends(
        (sd) => 1 - 2 * sd,
        (sd) => 1 + 2 * sd,
      ),
      ends(
        (sd) => 1 - 1.2 * sd,
        (sd) => 1 + 2.6 * sd,
      ),
    ])
      expect(refusal(() => read('index.csv', wide({ survey: CPUE, ...limits })))).toContain(
        '"oben" look like the limits',
      );
  });

  it('takes three indices with errors of their own', () => {
    const series = { a: CPUE, b: times(LONGLINE, 0.001), c: times(TRAWL, 0.03) };
    expect(read('index.csv', wide(series)).data.index).toHaveLength(24);
  });
});

describe('a unit in a header', () => {
  it.each([
    ['Catch (t)', 't'],
    ['Catch [kg]', 'kg'],
    ['catch (numbers)', 'numbers'],
    ['Catch (tonnes)', 't'],
    ['catch_kg', 'kg'],
  ])('reads %s in one file and in a table', (header, unit) => {
    const first = { year: 2001, fleet: 'all', catch: 505, unit };
    expect(read('stock.csv', wide({ [header]: BOTH, 'CPUE (kg/hook)': CPUE })).data.catch[0]).toEqual(first);
    expect(read('catch.csv', wide({ [header]: BOTH })).data.catch[0]).toEqual(first);
  });

  it('gives each fleet its own, and converts lengths in mm and a cv in per cent', () => {
    const { data } = read('catch.csv', wide({ 'Longline (t)': LONGLINE, 'Trawl (kg)': TRAWL }));
    expect(data.catch.slice(0, 2).map(({ unit }) => unit)).toEqual(['t', 'kg']);
    expect(
      read('lengths.csv', 'Year,Length (mm),Count\n2001,450,3\n2001,500,4').data.lengths[0].classes,
    ).toEqual([45, 50]);
    expect(read('index.csv', 'year,value,CV (%)\n2001,3,20').data.index[0].cv).toBe(0.2);
  });

  it('refuses to add columns in units that it cannot convert', () => {
    for (const other of ["Trawl ('000 t)", 'Trawl (numbers)', 'Longline (kg)'])
      expect(refusal(() => read('catch.csv', wide({ 'Longline (t)': LONGLINE, [other]: TRAWL })))).toContain(
        'names a unit',
      );
  });

  it('says that it does not convert a unit that it does not know', () => {
    expect(read('catch.csv', wide({ "Catch ('000 t)": BOTH })).notices.join()).toContain('no conversion');
  });
});

describe('odd values', () => {
  const withCode = (values, code) => values.map((value, year) => (year === 3 ? code : value));
  it.each([
    ['index.csv', 'value', CPUE, 99],
    ['index.csv', 'value', CPUE, 9999],
    ['catch.csv', 'catch', TRAWL, 99999],
    ['effort.csv', 'effort', TRAWL, 9999],
  ])('refuses nines that tower over %s', (file, header, values, code) => {
    const text = wide({ [header]: withCode(values, code) });
    expect(refusal(() => read(file, text))).toContain(`missingCodes=${code}`);
    expect(JSON.stringify(read(file, text, { missingCodes: code }).data)).not.toContain(`:${code}`);
    expect(JSON.stringify(read(file, text, { missingCodes: [] }).data)).toContain(`:${code}`);
  });

  it('tells of nines far below the rest or in a sample, and reads them in silence among their like', () => {
    expect(read('catch.csv', wide({ catch: withCode(times(BOTH, 100), 999) })).notices.join()).toContain(
      '999 is far',
    );
    expect(read('ages.csv', wide({ 1: TRAWL, 2: withCode(TRAWL, 9999) })).notices.join()).toContain(
      '9999 is far',
    );
    expect(read('catch.csv', wide({ catch: withCode(times(BOTH, 10), 9999) })).notices).toEqual([]);
  });

  it.each([
    ['index.csv', 'value'],
    ['catch.csv', 'catch'],
    ['effort.csv', 'effort'],
  ])('tells of a cv in per cent in %s', (file, header) => {
    const noticesOf = (cv) => read(file, wide({ [header]: TRAWL, cv: CPUE.map(() => cv) })).notices;
    expect(noticesOf(20).join()).toContain('20 means 2000%');
    expect(noticesOf(0.2)).toEqual([]);
  });

  it('tells of years in another unit', () => {
    const catches = BOTH.map((amount, year) => (year > 5 ? 1000 * amount : amount));
    expect(read('catch.csv', wide({ catch: catches })).notices.join()).toContain('the values of 2007, 2008');
  });
});

it.each(['week', 'day', 'quarter', 'sex'])('names the column %s in which repeated rows differ', (header) => {
  const text = `year,fleet,${header},catch\n2001,a,1,5\n2001,a,2,6`;
  expect(refusal(() => read('catch.csv', text))).toContain(`The rows differ in "${header}"`);
});

it('skips the rows of a long table that hold only a year', () => {
  const { data, notices } = read('catch.csv', 'year,fleet,catch\n2001,a,5\n2002,,\n2003,,');
  expect(data.catch).toEqual([{ year: 2001, fleet: 'a', catch: 5 }]);
  expect(notices).toEqual(['catch.csv: skipped the rows that hold only a year (lines 3, 4).']);
});

it('refuses a slip in the name of a fleet with otoliths, unless it is meant', () => {
  const text = 'year,month,fleet,length,age,count\n2005,6,line,60,1,3\n2005,6,line.,80,2,2';
  expect(refusal(() => read('otoliths.csv', text))).toContain('Spell them alike');
  expect(read('otoliths.csv', text, { columns: { 'line.': 'use' } }).data.otoliths).toHaveLength(2);
});

it('holds every form to the limit on indices', () => {
  const indices = Object.fromEntries(Array.from({ length: 501 }, (_, at) => [`cpue${at}`, CPUE]));
  expect(refusal(() => read('index.csv', long('index,value', indices)))).toContain('the limit is 500');
  expect(refusal(() => read('stock.csv', wide({ catch: BOTH, ...indices })))).toContain('the limit is 500');
});

it('keeps every message short', () => {
  const [word, digits] = ['x'.repeat(100_000), '1'.repeat(100_000)];
  for (const text of [
    `year,catch\n2001,${word}`,
    `year,${word},${word}y\n2001,a,b`,
    `year;catch\n1;${digits},5\n2;2.5`,
    `${word},catch\n1,2`,
  ])
    expect(refusal(() => read('catch.csv', text)).length).toBeLessThan(500);
  const zeros = Object.fromEntries(
    Array.from({ length: 400 }, (_, at) => [`boat${at}`, [0, ...times(CPUE, 1 + Math.sin(at) / 2).slice(1)]]),
  );
  const columns = Object.fromEntries(Object.keys(zeros).map((name) => [name, 'use']));
  const { notices } = read('index.csv', wide(zeros), { columns });
  expect(notices).toHaveLength(13);
  expect(notices.at(-1)).toContain('and 388 more like it');
});

describe('a unit in the name of a fleet', () => {
  const forms = (series) => [wide(series), long('fleet,catch', series)];
  it.each([
    ['trawl (t)', 'seine (kg)'],
    ['trawl_t', 'seine_kg'],
    ['trawl tonnes', 'kg seine'],
  ])('adds %s and %s in tonnes', (one, other) => {
    const series = { [one]: LONGLINE, [other]: times(TRAWL, 1000) };
    for (const text of [...forms(series), long('zone,catch', series)]) {
      const first = read('catch.csv', text).data.catch.filter(({ year }) => year === 2001);
      expect(Object.fromEntries(first.map((row) => [row.unit, row.catch]))).toEqual({ t: 410, kg: 95_000 });
    }
  });

  it.each([
    ['trawl (t)', 'seine (kt)'],
    ['trawl_t', 'seine_lb'],
    ['trawl_t', 'seine_000t'],
    ['trawl', 'seine (kg)'],
  ])('never adds %s and %s', (one, other) => {
    for (const text of forms({ [one]: LONGLINE, [other]: TRAWL }))
      expect(refusal(() => read('catch.csv', text, { columns: { [other]: 'use' } }))).toContain('in t or kg');
  });

  it.each(['Boats under 10 t', 'Longline (N)', 'MT', 'Trawl (2000)'])('finds none in %s', (name) => {
    expect(read('catch.csv', long('fleet,catch', { Seine: LONGLINE, [name]: TRAWL })).notices).toEqual([]);
  });
});

describe('the same catch again', () => {
  const revised = (values) => values.map((value, year) => Math.round(value * (1.02 + 0.01 * year)));
  const share = LONGLINE.map((value, year) => Math.round((100 * value) / BOTH[year]));
  it.each([
    ['Gesamt', { trawl: BOTH, Gesamt: BOTH }],
    ['neu', { alt: BOTH, neu: revised(BOTH) }],
    ['ICES landings', { 'Official landings': LONGLINE, 'ICES landings': BOTH }],
    ['Anslag', { line: LONGLINE, trawl: TRAWL, Anslag: revised(BOTH) }],
    ['osuus', { line: LONGLINE, trawl: TRAWL, osuus: share }],
  ])('refuses %s until columns settles it', (name, series) => {
    for (const text of [wide(series), long('fleet,catch', series)]) {
      expect(refusal(() => read('catch.csv', text))).toMatch(new RegExp(`${name}.*columns=`));
      expect(fleetsOf(read('catch.csv', text, { columns: { [name]: 'use' } }))).toContain(name);
    }
  });
});

describe('what is no index', () => {
  it.each(['SEM', 'n hauls', 'cpue_log', 'lnCPUE', 'z-score'])('refuses %s in either form', (name) => {
    const series = { survey: CPUE, [name]: TRAWL };
    for (const text of [wide(series), long('index,value', series)])
      expect(refusal(() => read('index.csv', text))).toContain(`columns={"${name}": ignore}`);
  });

  it.each(['Standardised CPUE', 'Logbook', 'Number per tow', 'catch rate'])('takes %s', (name) => {
    expect(read('index.csv', wide({ survey: CPUE, [name]: TRAWL })).data.index).toHaveLength(16);
  });

  it('leaves out a logarithm beside its index, and refuses one alone', () => {
    expect(read('stock.csv', wide({ catch: BOTH, cpue: CPUE, cpue_log: CPUE })).data.index).toHaveLength(8);
    for (const header of ['cpue (log)', 'cpue_ln', 'CPUE (standardised)'])
      expect(refusal(() => read('stock.csv', wide({ catch: BOTH, [header]: CPUE })))).toContain('scale');
  });
});

it('takes landings for the catch, unless discards lie beside them', () => {
  const { data, notices } = read('stock.csv', wide({ 'Landings (t)': LONGLINE, CPUE }));
  expect(data.catch[0]).toEqual({ year: 2001, fleet: 'all', catch: 410, unit: 't' });
  expect(notices.join()).toContain('as the catch');
  expect(read('catch.csv', long('fleet,landings', { a: LONGLINE })).data.catch).toHaveLength(8);
  expect(refusal(() => read('stock.csv', wide({ Landings: LONGLINE, Discards: TRAWL, CPUE })))).toContain(
    '"Discards": ignore',
  );
});
