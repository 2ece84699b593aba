import { sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { depletion } from '../../../src/estimators/depletion/index.js';
import { InputError } from '../../../src/settings/input-error.js';
import { expectRelative } from '../../support/helpers.js';
import {
  BIOLOGY,
  FLAT,
  fitted,
  keeping,
  LOGISTIC,
  MASS,
  NOISY,
  Q,
  SEASONAL,
  simulated,
  valuesOf,
} from './support.js';

const { data, truth } = simulated();
const MODEL = { model: 'f-deviations' };
const massOf = ({ month }) => MASS[(month + 5) % 12];
const withCatch = (change) => ({ ...data, catch: data.catch.flatMap(change) });
const withIndex = (change) => ({ ...data, index: data.index.flatMap(change) });
const said = (fit) => fit.notices.join('\n');

function expectTrue(fit, known = truth) {
  expect(fit.status).toBe('converged');
  for (const name of ['recruits', 'season_f']) {
    expect(fit.series[name]).toHaveLength(known[name].length);
    valuesOf(fit, name).forEach((value, season) => expectRelative(value, known[name][season], 1e-5));
  }
}

describe('units and tables', () => {
  it('takes the catch in t, kg or numbers, summed over fleets and zones', () => {
    const parts = withCatch((row) => [
      { ...row, fleet: 'a', zone: 'north', catch: row.catch / 4000, unit: 't' },
      { ...row, fleet: 'a', zone: 'south', catch: row.catch / 4 },
      { ...row, fleet: 'b', zone: 'south', catch: row.catch / 2 / massOf(row), unit: 'numbers' },
    ]);
    expectTrue(fitted(parts, MODEL));
    const unstated = withCatch((row) => ({ ...row, catch: row.catch / 1000, unit: undefined }));
    expectTrue(fitted(unstated, { ...MODEL, catchUnit: 't' }));
    expect(() => fitted(unstated, MODEL)).toThrow(/catchUnit: missing/);
  });

  it('gives each index and zone its own q, in numbers or mass', () => {
    const several = withIndex((row) => [
      row,
      { ...row, index: 'trawl', zone: 'north', value: 3 * row.value * massOf(row), unit: 'mass' },
      { ...row, index: 'trawl', zone: 'south', value: 7 * row.value * massOf(row), unit: 'mass' },
    ]);
    const fit = fitted(several, MODEL);
    expectTrue(fit);
    expectRelative(fit.quantities['q:trawl:south'].estimate, 7 * Q, 1e-6);
    expectRelative(fitted(several, { model: 'catch-rate' }).quantities['q:trawl:north'].estimate, 3, 1e-6);
    expect(fitted(several, { ...MODEL, indices: ['cpue'] }).quantities['q:trawl:south']).toBeUndefined();
  });

  it('reads sds from the cv column only when asked', () => {
    const noisy = simulated(NOISY).data;
    const told = { ...noisy, index: noisy.index.map((row) => ({ ...row, cv: 0.5 })) };
    const expected = fitted(noisy, { indexSd: Math.sqrt(Math.log(1.25)) }).objective;
    expectRelative(fitted(told, { indexSd: 'data' }).objective, expected, 1e-9);
    expect(said(fitted(told))).toContain('The cv of index "cpue" is not used');
  });
});

describe('gaps', () => {
  it.each(['selectivity', 'f-deviations'])('tells a closed month from an unknown one: %s', (model) => {
    const closed = simulated({ pattern: LOGISTIC.with(6, 0) });
    const fit = fitted(closed.data, { model });
    expectTrue(fit, closed.truth);
    expect(fit.series['f:Jan'][0]).toEqual({ year: 2000, estimate: 0, se: 0 });
    const unknown = withCatch((row) => [row, { ...row, fleet: 'other', catch: row.month === 1 ? null : 0 }]);
    expectTrue(fitted(unknown, { model }));
    expectTrue(
      fitted(
        keeping(data, (time) => time % 12 !== 6),
        { model },
      ),
    );
  });

  it('estimates a season without fishing from the q of the others', () => {
    const rested = simulated({ levels: [0.35, 0, 0.55] });
    expectTrue(fitted(rested.data, MODEL), rested.truth);
  });

  it('extrapolates a cut first season, and reports a cut last one so far', () => {
    const fit = fitted(
      keeping(data, (time) => time >= 6 && time < 30),
      MODEL,
    );
    expectTrue(fit, { ...truth, season_f: truth.season_f.with(2, sum(truth.fishing[2].slice(0, 6))) });
    expect(said(fit)).toMatch(/Season 2002 is partial.*so far, to the end of Dec 2002/);
    expect(said(fit)).toContain('The data of season 2000 start after the window opens');
    expect(fit.series['f:Jan']).toHaveLength(2);
  });

  it('takes the last season as whole when all stop in the same month', () => {
    expectTrue(
      fitted(
        keeping(data, (time) => time % 12 >= 3 && time % 12 <= 9),
        MODEL,
      ),
    );
  });

  it('stops pope at the last catch, and leaves out a season with an unknown one', () => {
    const pulsed = simulated({ pulse: true });
    const cut = keeping(pulsed.data, (time) => time >= 6 && time < 32);
    const fit = fitted({ ...cut, catch: cut.catch.slice(0, -1) }, { catchEquation: 'pope' });
    expect(said(fit)).toMatch(/from Feb 2003 on are left out[^]*Left out season 2000: pope needs/);
    expectRelative(valuesOf(fit, 'season_f')[1], sum(pulsed.truth.fishing[2].slice(0, 7)), 1e-6);
  });

  it.each(['catch-rate', 'depletion', 'selectivity', 'f-deviations'])(
    'names a season with one index value: %s',
    (model) => {
      const fit = fitted(
        keeping(data, (time) => time < 28),
        { model },
      );
      expect(fit.series.depletion.map(({ year }) => year)).toEqual([2000, 2001]);
      expect(said(fit)).toContain('Left out season 2002: no index has two values');
      expect(() =>
        fitted(
          keeping(data, (time) => time < 4),
          { model },
        ),
      ).toThrow(/season 2000/);
    },
  );

  it('does not call it converged when the index shows no fishing or no curve', () => {
    const level = withIndex((row) => ({ ...row, value: 1 }));
    const fit = fitted(level, { selectivity: 'flat' });
    expect(fit).toMatchObject({ status: 'on-bound', message: expect.stringMatching(/ln F 200\d/) });
    expect(fit.series.recruits[0].se).toBeUndefined();
    expect(said(fitted(level, { model: 'catch-rate' }))).toContain(
      'Z is below M in seasons 2000, 2001, 2002',
    );
    const unseen = fitted(simulated({ pattern: FLAT }).data, { model: 'selectivity' });
    expect(unseen.status).not.toBe('converged');
    expect(unseen.message).toContain('the data do not show the curve');
  });
});

describe('settings', () => {
  const open = { firstMonth: undefined, window: undefined };

  it('chooses the first month, window and model, and says so', () => {
    const fit = fitted(data, open);
    expectTrue(fit);
    expect(fit.firstMonth).toBe(7);
    expect(said(fit)).toMatch(
      /Chose firstMonth: 7[^]*Chose window: \[\d+, \d+\][^]*Chose model: f-deviations/,
    );
    expect(said(fitted({ index: data.index }, open))).toContain('Chose model: catch-rate');
    expect(said(fitted(simulated({ pattern: FLAT }).data, open))).toContain('selectivity: flat');
    expect(
      fitted(
        keeping(data, (time) => time % 12 < 8),
        open,
      ).firstMonth,
    ).toBe(7);
  });

  it('opens the window only once a rising index is past its peak', () => {
    // This index peaks in December.
    expect(said(fitted(simulated({ seen: LOGISTIC }).data, { window: undefined }))).toContain(
      'Chose window: [1, ',
    );
  });

  it('warns of idle settings, a misplaced season and a poor fit', () => {
    expect(said(fitted(data, { model: 'depletion', deviationSd: 2 }))).toContain('deviationSd has no effect');
    expect(said(fitted(data, { firstMonth: 1, window: [1, 6] }))).toContain('seems to hold two cohorts');
    const seasonal = simulated({ pattern: SEASONAL }).data;
    expect(said(fitted(seasonal, { model: 'depletion' }))).toContain('residuals are far larger');
    expect(said(fitted(seasonal, MODEL))).not.toMatch(/residuals are far larger|two cohorts/);
  });

  it.each([
    [{ naturalMortality: undefined }, data, /naturalMortality: missing/],
    [{ meanMass: undefined }, data, /meanMass: missing/],
    [{ meanMass: MASS.slice(0, 11) }, data, /no mass for Jun/],
    [{ window: [4, 10] }, data, /window: runs across the start of the season in Jul/],
    [{ catchUnit: 't' }, data, /catchUnit: is t, but fleet "all" has kg/],
    [{ indexUnit: 'mass' }, data, /indexUnit: is mass/],
    [{ indexSd: 'data' }, data, /"cpue" has none in Oct 2000/],
    [{ indices: ['cpu'] }, data, /unknown index "cpu"/],
    [{ ...MODEL, catchEquation: 'pope' }, data, /pope needs model/],
    [{ model: 'selectivity', catchEquation: 'pope' }, data, /only the index can show a curve/],
    [{ model: 'depletion', selectivity: 'dome' }, data, /has no curve/],
    [{ model: 'depletion', indexSelectivity: true }, data, /indexSelectivity/],
    [{}, withCatch((row) => ({ ...row, month: undefined })), /expected the catch by month/],
    [{}, withIndex((row) => ({ ...row, month: undefined })), /expected a monthly index/],
    [{}, withCatch((row) => ({ ...row, catch: 0 })), /nothing sets the scale/],
    [
      { model: 'catch-rate' },
      withIndex((row, i) => ({ ...row, index: i < 12 ? 'old' : 'new' })),
      /"new" of season 2001 shares no season/,
    ],
  ])('refuses %j (case %#)', (settings, tables, message) => {
    expect(() => fitted(tables, settings)).toThrow(message);
    expect(() => fitted(tables, settings)).toThrow(InputError);
  });

  it('parses its own output unchanged', () => {
    const parsed = depletion.settings.parse(BIOLOGY);
    expect(depletion.settings.parse(parsed)).toEqual(parsed);
  });
});
