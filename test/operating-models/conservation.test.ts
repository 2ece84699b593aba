import { range, sum } from 'd3-array';
import fc from 'fast-check';
import { test } from 'vitest';
import { normalMass } from '../../src/numerics/normal.js';
import { randomStreams } from '../../src/numerics/random-streams.js';
import { between } from '../support/helpers.js';
import { designFor } from '../support/simulation.js';
import {
  changesTo,
  checkClose,
  curveAt,
  factorOn,
  lengthCurves,
  listOf,
  maybe,
  named,
  seasons,
  selectivityIn,
  shareOf,
  YEARS,
} from './written-rates.js';

const CLASSES = { from: 0, to: 150, width: 10 };

const stocks = fc
  .record({
    first: fc.nat(2),
    count: fc.integer({ min: 2, max: 8 }),
    monthly: fc.boolean(),
    lorenzen: fc.boolean(),
  })
  .chain(({ first, count, monthly, lorenzen }) => {
    const someAge = between(first, first + count - 1);
    const logistic = someAge.map((a50) => ({ type: 'logistic', a50, a95: a50 + 1 }));
    const selectivity = fc.oneof(
      listOf(between(0.05, 1), count),
      logistic,
      someAge.map((age) => ({ type: 'knife-edge', age })),
      someAge.map((peakAge) => ({ type: 'dome', peakAge, leftSd: 1, rightSd: 2, final: 0.2 })),
      lengthCurves,
    );
    const efforts = listOf(between(0, 1), YEARS);
    const fleet = fc.record({
      selectivity,
      eras: maybe(selectivity.map((later) => [{ from: 3, selectivity: later }])),
      catchability: between(0.5, 2),
      share: between(0.1, 1),
      season: monthly ? maybe(seasons) : fc.constant(undefined),
      catchMass: maybe(listOf(between(0.1, 10), count)),
    });
    const spread = fc.oneof(fc.record({ cv: between(0.05, 0.2) }), fc.record({ sd: between(2, 10) }));
    const meanLength = fc.oneof(
      fc.record({ linf: between(80, 120), k: between(0.6, 1), t0: between(-1, -0.3) }),
      fc.record({ lengths: listOf(between(45, 120), count) }),
    );
    const start = fc.constantFrom({}, {}, { initialF: 0.05 }, { initialDepletion: 0.98 });
    return fc.record({
      type: fc.constant('age-structured'),
      ages: fc.constant([first, first + count - 1]),
      plusGroup: fc.boolean(),
      timeStep: fc.constant(monthly ? 'month' : 'year'),
      naturalMortality: lorenzen
        ? fc.record({
            type: fc.constant('lorenzen'),
            rate: between(0.1, 1),
            referenceAge: fc.constant(first + 1),
            exponent: between(-0.4, -0.1),
          })
        : fc.oneof(between(0.05, 1.5), listOf(between(0.05, 1.5), count)),
      growth: fc.tuple(meanLength, spread).map((parts) => Object.assign({}, ...parts)),
      lengthClasses: fc.constant(CLASSES),
      mass: fc.oneof(
        fc.record({ a: between(1e-6, 1e-4), b: between(2.7, 3.2) }),
        listOf(between(0.1, 10), count),
      ),
      maturity: logistic,
      femaleShare: between(0.3, 1),
      recruitment: fc.record({
        curve: fc.constantFrom('beverton-holt', 'ricker'),
        r0: between(1e3, 1e7),
        steepness: between(0.5, 1),
        sd: fc.oneof(fc.constant(0), between(0, 1)),
        autocorrelation: between(0, 0.8),
      }),
      fleets: fc.array(fleet, { minLength: 1, maxLength: 3 }).map((list) => named('fleet', list)),
      history: fc
        .record({
          years: fc.constant(YEARS),
          fishing: fc.oneof(
            efforts,
            efforts,
            fc.constant('two-way'),
            efforts.map((values) => ({
              type: 'catch',
              unit: 'numbers',
              values: values.map((value) => 50 * value),
            })),
          ),
          effortSd: fc.constantFrom(0, 0, 0.2),
        })
        .chain((history) => start.map((initial) => ({ ...history, ...initial }))),
      maxF: fc.constant(20),
      changes: changesTo([
        lorenzen ? 'naturalMortality.rate' : 'naturalMortality',
        'fleets.fleet0.catchability',
      ]),
    });
  });

/** The stock's schedules at an exact age, from its settings. Masses are in t. */
function schedulesOf(stock) {
  const { ages, growth, mass, naturalMortality: natural } = stock;
  const listed = (list, age) => list[Math.floor(age) - ages[0]];
  const lengthAt = (age) =>
    growth.lengths
      ? listed(growth.lengths, age)
      : growth.linf * (1 - Math.exp(-growth.k * (age - growth.t0)));
  const massAt = (age) => (Array.isArray(mass) ? listed(mass, age) : mass.a * lengthAt(age) ** mass.b) / 1000;
  const selected = (curve, age) => {
    if (Array.isArray(curve)) return listed(curve, age);
    if ((curve.a50 ?? curve.age ?? curve.peakAge) !== undefined) return curveAt(curve, age);
    const { from, to, width } = CLASSES;
    const score = (length) => (length - lengthAt(age)) / (growth.sd ?? growth.cv * lengthAt(age));
    return sum(
      range(from, to + 1, width),
      (edge) =>
        curveAt(curve, edge + width / 2) *
        normalMass(edge === from ? -40 : score(edge), edge === to ? 40 : score(edge + width)),
    );
  };
  const dying = (age, year) => {
    if (!natural.type)
      return (
        (Array.isArray(natural) ? listed(natural, age) : natural) * factorOn(stock, 'naturalMortality', year)
      );
    const relativeMass = massAt(age + 0.5) / massAt(natural.referenceAge + 0.5);
    return natural.rate * factorOn(stock, 'naturalMortality.rate', year) * relativeMass ** natural.exponent;
  };
  const ssbOf = (numbers) =>
    sum(
      range(ages[0], ages[1] + 1),
      (age, i) => age && numbers[i] * stock.femaleShare * selected(stock.maturity, age) * massAt(age),
    );
  return { listed, massAt, selected, dying, ssbOf };
}

function unfishedOf({ ages: [first, last], plusGroup, recruitment }, { dying }) {
  return range(first, last + 1).map((age) => {
    const reaching = recruitment.r0 * Math.exp(-sum(range(first, age), (younger) => dying(younger, 1)));
    return age === last && plusGroup ? reaching / (1 - Math.exp(-dying(age, 1))) : reaching;
  });
}

function recruitsFrom({ curve, r0, steepness: h }, depletion) {
  return curve === 'ricker'
    ? r0 * depletion * (5 * h) ** (1.25 * (1 - depletion))
    : (4 * h * r0 * depletion) / (1 - h + (5 * h - 1) * depletion);
}

/** The model rightly refuses a stock that changes leave unviable, or a depletion that its fleets cannot cause. */
const IMPOSSIBLE = /changes: by \d+ the stock cannot replace itself|initialDepletion: needs an F above maxF/;

/** Draws again if the stock is impossible. */
function started(stock) {
  try {
    return designFor(stock).stock.start(randomStreams(1, 1));
  } catch (error) {
    fc.pre(!IMPOSSIBLE.test(error.message));
    throw error;
  }
}

// Only what chance or a search decides is taken from the model: noisy recruits, solved efforts and a fished start.
test('over the years, numbers at age and catches are those that the settings give', () => {
  fc.assert(
    fc.property(stocks, listOf(fc.boolean(), 12), (stock, closedAtLast) => {
      const { history, recruitment } = stock;
      const ages = range(stock.ages[0], stock.ages[1] + 1);
      const steps = stock.timeStep === 'month' ? 12 : 1;
      const fleets = Object.values(stock.fleets);
      const schedules = schedulesOf(stock);
      const { listed, massAt, selected, dying, ssbOf } = schedules;
      const unfished = unfishedOf(stock, schedules);
      let simulation = started(stock);
      let numbers = unfished;
      let startingSsb;
      const ssb = [];
      for (const year of range(1, YEARS + 1)) {
        // The last year is a fork under orders, as in a closed loop.
        const orders =
          year === YEARS
            ? {
                controls: fleets.map(() => ({ effort: 0.3 })),
                closedMonths: steps === 12 ? closedAtLast : undefined,
              }
            : undefined;
        if (orders) simulation = simulation.fork();
        const truth = simulation.advance(orders);
        const state = simulation.latest();
        if (year === 1 && (history.initialF ?? history.initialDepletion)) numbers = [...state.numbersAtAge];
        startingSsb ??= ssbOf(numbers);
        const parents = ages[0] === 0 ? ssbOf(numbers) : (ssb.at(-ages[0]) ?? startingSsb);
        numbers = numbers.with(
          0,
          recruitment.sd > 0 ? state.recruits : recruitsFrom(recruitment, parents / ssbOf(unfished)),
        );
        ssb.push(ssbOf(numbers));
        ages.forEach((age, i) =>
          checkClose(`age ${age} in year ${year}`, state.numbersAtAge[i], numbers[i], 1e-8),
        );
        checkClose(`SSB in year ${year}`, state.ssb, ssbOf(numbers), 1e-8);

        const efforts = fleets.map(({ share }, fleet) => {
          if (orders) return 0.3;
          const isWritten = Array.isArray(history.fishing) && history.effortSd === 0;
          return isWritten
            ? (history.fishing[year - 1] * share) / sum(fleets, (each) => each.share)
            : truth.effort(fleet, {});
        });
        const caught = fleets.map(() => ({ numbers: 0, mass: 0 }));
        for (const step of range(steps).map((position) => ({ position, part: position / steps }))) {
          numbers = numbers.map((present, i) => {
            const age = ages[i] + step.part;
            const fishing = fleets.map((fleet, k) =>
              orders?.closedMonths?.[step.position]
                ? 0
                : efforts[k] *
                  shareOf(fleet.season, step.position, steps) *
                  fleet.catchability *
                  factorOn(stock, `fleets.fleet${k}.catchability`, year) *
                  selected(selectivityIn(fleet, year), age),
            );
            const z = dying(ages[i], year) / steps + sum(fishing);
            fleets.forEach(({ catchMass }, k) => {
              const fish = (present * (1 - Math.exp(-z)) * fishing[k]) / z;
              caught[k].numbers += fish;
              caught[k].mass += fish * (catchMass ? listed(catchMass, age) / 1000 : massAt(age));
            });
            return present * Math.exp(-z);
          });
        }
        caught.forEach((own, k) =>
          checkClose(
            `catch of fleet ${k} in year ${year}`,
            truth.caught(k, {}).total('numbers'),
            own.numbers,
            1e-8,
          ),
        );
        checkClose(
          `catch in year ${year}`,
          state.catch,
          sum(caught, ({ mass }) => mass),
          1e-8,
        );
        numbers = [0, ...numbers.slice(0, -2), numbers.at(-2) + (stock.plusGroup ? numbers.at(-1) : 0)];
      }
    }),
  );
});
