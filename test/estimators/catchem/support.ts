import { range, sum } from 'd3-array';
import { randomNormal } from 'd3-random';
import { catchem } from '../../../src/estimators/catchem/index.js';
import { drawMultinomial } from '../../../src/numerics/random-counts.js';
import { randomStreams } from '../../../src/numerics/random-streams.js';
import { parseSettings } from '../../../src/settings/parse-settings.js';

export const AGES = [1, 2, 3, 4, 5];
export const YEARS = range(2000, 2016);
export const M = 0.25;
export const MASS = [1, 3, 6, 9, 13];
export const SURVEY = [1, 0.8, 0.5, 0.3, 0.2];
export const SELECTIVITY = {
  net: () => [0.4, 1, 0.6, 0, 0],
  line: (year) => (year < 2008 ? [0, 0.1, 0.5, 1, 1.1] : [0, 0.3, 0.8, 1, 0.9]),
};
const EFFORT = {
  net: (step) => 0.2 + 0.1 * Math.sin(step),
  line: (step) => 0.1 + 0.5 * Math.sin(step / 6) ** 2,
};

export const SETTINGS = {
  ages: [1, 5],
  naturalMortality: M,
  fleets: {
    net: { referenceAge: 2, ages: [1, 3] },
    line: { referenceAge: 4, ages: [2, 5], blocks: [{ from: 2000 }, { from: 2008 }] },
  },
  indices: { line: { fleet: 'line', timing: 'mean' }, survey: { selectivity: SURVEY, timing: 0.25 } },
};

/** The method's equations, written apart from the estimator's. Without a replicate, the data have no noise. */
export function smallStock({ replicate = 0, plusGroup = true, inMass = false, recruitsIn = undefined } = {}) {
  const uniform = randomStreams(7, replicate)('data');
  const normal = replicate ? randomNormal.source(uniform)() : () => 0;
  const sampled = (fish) =>
    replicate
      ? drawMultinomial(uniform, 200, Float64Array.from(fish))
      : fish.map((n) => (200 * n) / sum(fish));
  const total = (fish) => sum(fish, (n, age) => (inMass ? (n * MASS[age]) / 1000 : n));
  const data = { catch: [], index: [], ages: [] };
  const truth = { numbers: [], fishing: [] };
  let numbers = [0, 7e4, 6e4, 3e4, 5e4];
  YEARS.forEach((year, step) => {
    numbers[0] = recruitsIn?.(truth.numbers.at(-1)) ?? 1e5 * Math.exp(0.4 * Math.sin(2.3 * step));
    const rates = (fleet) => SELECTIVITY[fleet](year).map((selected) => selected * EFFORT[fleet](step));
    const fishing = AGES.map((_, age) => rates('net')[age] + rates('line')[age]);
    const mean = numbers.map((n, age) => (n * (1 - Math.exp(-M - fishing[age]))) / (M + fishing[age]));
    for (const fleet of ['line', 'net']) {
      const caught = rates(fleet).map((rate, age) => rate * mean[age]);
      const amount = total(caught) * (1 + 0.05 * normal());
      data.catch.push({ year, fleet, catch: amount, unit: inMass ? 't' : 'numbers', cv: 0.05 });
      data.ages.push({ year, fleet, classes: AGES, counts: sampled(caught) });
    }
    const seen = {
      line: SELECTIVITY.line(year).map((selected, age) => selected * mean[age]),
      survey: SURVEY.map((selected, age) => selected * numbers[age] * Math.exp(-0.25 * (M + fishing[age]))),
    };
    for (const [index, fish] of Object.entries(seen)) {
      const value = 0.002 * total(fish) * Math.exp(Math.sqrt(Math.log(1.01)) * normal());
      data.index.push({ year, index, value, cv: 0.1, unit: inMass ? 'mass' : 'numbers' });
    }
    data.ages.push({ year, fleet: 'survey', classes: AGES, counts: sampled(seen.survey) });
    truth.numbers.push(numbers);
    truth.fishing.push(fishing);
    const left = numbers.map((n, age) => n * Math.exp(-M - fishing[age]));
    numbers = [0, left[0], left[1], left[2], left[3] + (plusGroup ? left[4] : 0)];
  });
  return { data, truth, next: numbers };
}

export function parsed(changes = {}) {
  return parseSettings(catchem.settings, { ...SETTINGS, ...changes });
}

export function fitTo(data, changes = {}, options = {}) {
  return catchem.fit(data, parsed(changes), {
    standardErrors: true,
    residuals: true,
    state: true,
    ...options,
  });
}

export const withFleet = (name, fleet) => ({ fleets: { ...SETTINGS.fleets, [name]: fleet } });
export const withIndex = (name, index) => ({ indices: { ...SETTINGS.indices, [name]: index } });

/** The data with one table's records changed, or dropped where `change` gives an empty list. */
export const edited = (data, table, change) => ({ ...data, [table]: data[table].flatMap(change) });
export const without = (data, table, isDropped) => edited(data, table, (row) => (isDropped(row) ? [] : row));
