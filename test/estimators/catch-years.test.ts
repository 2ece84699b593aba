import { range, sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { ESTIMATORS } from '../../src/estimators/registry.js';
import { fit } from '../../src/jobs/fit.js';
import { visibleIn } from '../../src/management/visible-data.js';
import { fittingAssessor } from '../../src/management/assessor.js';
import { parseSettings } from '../../src/settings/parse-settings.js';
import { expectRelative } from '../support/helpers.js';
import * as byAge from './catchem/support.js';
import * as production from './production-data.js';
import * as bySize from './size-vpa/own-stock.js';

// Each stock is run one year further, with no noise, so that the survey after the last catch is known exactly.
const upTo = (records, lastYear) => records.filter(({ year }) => year <= lastYear);

function productionCase() {
  const truth = { shape: 2, cmax: 0.1, indexTiming: 'year-start' };
  const whole = production.simulate(production.TWO_WAY, truth);
  const biomass = production.project(production.TWO_WAY, truth).map((year) => year.biomass);
  const data = { ...whole, catch: whole.catch.slice(0, -1) };
  return { data, settings: truth, series: 'biomass', truth: biomass.slice(0, -1) };
}

function ageCase() {
  const { data, truth, next } = byAge.smallStock();
  const surveyed = [...truth.numbers, next].map((numbers, step) => ({
    year: 2000 + step,
    index: 'survey',
    value: 0.002 * sum(numbers.slice(1)),
    cv: 0.1,
  }));
  const settings = { ...byAge.SETTINGS, indices: { survey: { selectivity: [0, 1, 1, 1, 1], timing: 0 } } };
  return {
    data: { catch: data.catch, ages: data.ages.filter(({ fleet }) => fleet !== 'survey'), index: surveyed },
    settings,
    biology: { mass: byAge.MASS, maturity: [0, 0, 1, 1, 1], steepness: 0.8 },
    series: 'numbers',
    truth: truth.numbers.map((numbers) => sum(numbers)),
  };
}

function sizeCase() {
  const stock = bySize.fishedStock();
  const { lengths, index } = bySize.dataOf(stock.slice(0, -1));
  const surveyed = stock.map(({ totals }) => 1e-4 * bySize.within(totals, bySize.RANGES.large));
  const indices = { ...bySize.SETTINGS.indices, survey: { lengths: bySize.RANGES.large, timing: 0 } };
  return {
    data: { lengths, index: [...index, ...bySize.indexOf('survey', surveyed)] },
    settings: { ...bySize.SETTINGS, indices },
    biology: { mass: [0.2, 1, 2, 3.5, 5, 6, 7], maturity: [0, 0, 0.5, 1, 1, 1, 1], steepness: 0.7 },
    series: 'recruits',
    truth: stock.slice(0, -1).map(({ recruits }) => recruits),
  };
}

describe.each([
  ['pella-tomlinson', productionCase()],
  ['catchem', ageCase()],
  ['size-vpa', sizeCase()],
])(
  'an index at the start of the year after the last catch, in %s',
  (type, { data, settings, biology, series, truth }) => {
    const late = data.index.at(-1);
    const doubled = {
      ...data,
      index: data.index.map((record) => (record === late ? { ...late, value: 2 * late.value } : record)),
    };
    const lastOf = (result) => result.series[series].at(-1);

    it('is fitted, and the estimates end with the catch', () => {
      const result = fit(type, data, { settings });
      expect(result.status, result.message).toBe('converged');
      const row = result.residuals.find(({ table, year }) => table === 'index' && year === late.year);
      expectRelative(row.predicted, late.value, 2e-3);
      expect(result.series[series]).toHaveLength(truth.length);
      expectRelative(lastOf(result).estimate, truth.at(-1), 5e-3);
      expect(
        Object.values(result.series)
          .flat()
          .filter(({ year }) => year >= late.year),
      ).toEqual([]);
      expect(result.read.leftOut).toEqual([]);
      expect(fit(type, doubled, { settings }).objective).toBeGreaterThan(result.objective + 1);
    });

    it('serves a decision whose catch lags its index, and is no year of the forecast', () => {
      const estimator = ESTIMATORS.find((one) => one.type === type);
      const ready = {
        estimator,
        settings: parseSettings(estimator.settings, { ...settings, ...biology }),
        historyData: {},
        historyFit: {},
      };
      const outlookOf = (observed, index) => {
        const seen = visibleIn(observed, late.year + 1, { catch: 2, ages: 2, lengths: 2, index });
        const { from, forecast } = fittingAssessor(ready, new Set())(late.year + 1, () => seen);
        expect(from).toBe(late.year);
        return forecast([0]).biomass;
      };
      expectRelative(outlookOf(data, 1), outlookOf(data, 2), 0.01);
      expect(Math.abs(outlookOf(doubled, 1) / outlookOf(doubled, 2) - 1)).toBeGreaterThan(0.01);
    });

    it('runs a year past each peel too', () => {
      const noisy = {
        ...data,
        index: data.index.map((record, at) => ({
          ...record,
          value: record.value * Math.exp(0.1 * production.wobble(at)),
        })),
      };
      const [peel] = fit(type, noisy, { settings, retrospective: 1 }).diagnostics.retrospective.peels;
      const earlier = Object.fromEntries(
        Object.entries(noisy).map(([table, records]) => [table, upTo(records, late.year - 2)]),
      );
      const survey = noisy.index.filter(({ index, year }) => index === late.index && year === late.year - 1);
      const then = fit(type, { ...earlier, index: [...earlier.index, ...survey] }, { settings });
      const [name] = Object.keys(peel.series);
      expect(peel.lastYear).toBe(late.year - 2);
      expectRelative(peel.series[name].at(-1).estimate, then.series[name].at(-1).estimate, 1e-5);
    });
  },
);

describe('the ends of the catch', () => {
  const { data, settings } = productionCase();

  it('takes an unknown last catch beside that index as no row', () => {
    const unknown = { ...data, catch: [...data.catch, { year: 2010, fleet: 'all', catch: null }] };
    expect(fit('pella-tomlinson', unknown, { settings }).series).toEqual(
      fit('pella-tomlinson', data, { settings }).series,
    );
  });

  it('leaves out, and says so, an index later in that year', () => {
    const { read, notices } = fit('pella-tomlinson', data, {
      settings: { ...settings, indexTiming: 'year-mean' },
    });
    expect(read.leftOut).toEqual(['the index values of 2010']);
    expect(notices.join()).toContain('left out');
  });

  it('tells of a first or last year that lacks its usual months', () => {
    const noticesOf = (isKept) => {
      const monthly = data.catch.flatMap((record) =>
        range(1, 13).map((month) => ({ ...record, month, catch: record.catch / 12 })),
      );
      return fit('pella-tomlinson', { ...data, catch: monthly.filter(isKept) }, { settings }).notices.join();
    };
    expect(noticesOf(({ year, month }) => year < 2009 || month <= 9)).toContain(
      'in 2009 looks incomplete: it lacks month 10, 11, 12',
    );
    expect(noticesOf(({ year, month }) => year > 1981 || month > 2)).toContain('in 1981 looks incomplete');
    expect(noticesOf(({ month }) => month <= 4)).not.toContain('incomplete');
  });
});
