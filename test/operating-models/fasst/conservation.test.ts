import { range, sum } from 'd3-array';
import fc from 'fast-check';
import { test } from 'vitest';
import { randomStreams } from '../../../src/numerics/random-streams.js';
import { checkClose, factorOn, listOf, shareOf, YEARS } from '../written-rates.js';
import {
  catchabilityOf,
  drawnStocks,
  effortShareOf,
  moverOf,
  naturalMortalityIn,
  selectivityOf,
  shelteredMonths,
} from './drawn-stocks.js';
import { run, stockOf } from './support.js';

// Shrinking so large a stock would take minutes, and the message already names the age and month.
const HALF = { numRuns: Number(process.env.PROPERTY_RUNS ?? 100) / 2, endOnFailure: true };

const total = (field) => sum(field, (zone) => sum(zone));
const deathsIn = (field, rates) => sum(field, (zone, j) => sum(zone, (fish, cell) => fish * rates[j][cell]));

/** Each fleet's F over a month, by zone and cell. A rate that walks at random can only be read from the model. */
function fishingIn(stock, truth, efforts, month) {
  const zones = range(Object.keys(stock.zones).length);
  return Object.values(stock.fleets).map(({ selectivityWalk, powerWalk, effortDeviations }, fleet) => {
    const walked = truth.rates.fleets[fleet];
    const selectivity = selectivityWalk ? walked.selectivity : selectivityOf(stock, fleet, truth.year);
    return zones.map((zone) => {
      const stratum = { year: truth.year, month, zone };
      const catchability =
        powerWalk || effortDeviations
          ? walked.catchability[month * zones.length + zone]
          : catchabilityOf(stock, fleet, stratum);
      return selectivity.map(
        (selected) => efforts[fleet] * effortShareOf(stock, fleet, stratum) * catchability * selected,
      );
    });
  });
}

/** Within a month: each age's survivors are its fish and recruits, less the deaths of those old enough to die. */
function checkMonth(stock, passage, month, mortality, when) {
  const { livingByAge, livingByClass, population, recruits } = passage;
  const { count, months } = population.classes;
  const oldest = livingByAge[0].length - 1;
  const deaths = livingByAge[0].map(() => 0);
  for (const ageClass of range(shelteredMonths(stock), count)) {
    const newYears = months === 12 ? ageClass : Math.max(0, Math.ceil((ageClass - month) / 12));
    deaths[Math.min(oldest, newYears)] += deathsIn(livingByClass[month][ageClass], mortality);
  }
  const born = sum(recruits.subarray(month * mortality.length, (month + 1) * mortality.length));
  deaths.forEach((dead, age) => {
    const supplied = total(livingByAge[month][age]) + (age === 0 ? born : 0);
    checkClose(
      `age ${age} after ${when}`,
      total(livingByAge[month + 1][age]),
      supplied - dead,
      1e-11,
      supplied,
    );
  });
}

/** At New Year every fish stays in its zone and cell, and is a year older unless it is in the plus group. */
function checkNewYear(before, after, year) {
  const oldest = after.length - 1;
  after.forEach((field, age) => {
    const sources = before.filter((_, younger) => Math.min(oldest, younger + 1) === age);
    field.forEach((numbers, zone) =>
      numbers.forEach((fish, cell) =>
        checkClose(
          `age ${age} at the start of year ${year}`,
          fish,
          sum(sources, (source) => source[zone][cell]),
          1e-12,
        ),
      ),
    );
  });
}

test('every fish of every age is accounted for, from month to month and across New Year', () => {
  const samples = fc.record({ ages: fc.boolean(), exactAges: fc.boolean() });
  fc.assert(
    fc.property(
      drawnStocks({ plain: false }),
      samples,
      listOf(fc.boolean(), 12),
      (stock, demands, closedMonths) => {
        const fleets = range(Object.keys(stock.fleets).length);
        let simulation = stockOf(stock, stock.form === 'size-only' ? undefined : demands).start(
          randomStreams(1, 1),
        );
        let survivors;
        for (const year of range(1, YEARS + 1)) {
          // The last year is a fork under orders, as in a closed loop.
          const orders =
            year === YEARS ? { controls: fleets.map(() => ({ effort: 0.3 })), closedMonths } : undefined;
          if (orders) simulation = simulation.fork();
          const truth = simulation.advance(orders);
          const passages = [...new Set([truth.passage, truth.aged, truth.finest])];
          const efforts = fleets.map((fleet) => truth.effort(fleet, {}));
          const natural = stock.naturalMortalityWalk
            ? truth.rates.naturalMortality
            : naturalMortalityIn(stock, year);
          survivors?.forEach((before, i) => checkNewYear(before, passages[i].livingByAge[0], year));
          for (const month of range(12)) {
            const when = `month ${month + 1} of year ${year}`;
            const fishing = fishingIn(
              stock,
              truth,
              orders?.closedMonths[month] ? fleets.map(() => 0) : efforts,
              month,
            );
            const mortality = fishing[0].map((_, zone) =>
              natural.map((rate, cell) => rate + sum(fishing, (own) => own[zone][cell])),
            );
            for (const passage of passages) checkMonth(stock, passage, month, mortality, when);
            const exposed = truth.passage.livingByClass[month].slice(shelteredMonths(stock));
            for (const fleet of fleets) {
              const caught = truth.caught(fleet, { month: month + 1 }).total('numbers');
              checkClose(
                `catch in ${when}`,
                caught,
                sum(exposed, (field) => deathsIn(field, fishing[fleet])),
                1e-11,
              );
            }
          }
          for (const { population } of passages)
            if (!population.flat.every((fish) => fish >= 0))
              throw new Error(`a cell is below zero in year ${year}`);
          survivors = passages.map(({ livingByAge }) =>
            livingByAge[12].map((field) => field.map((zone) => zone.slice())),
          );
        }
      },
    ),
    HALF,
  );
});

/** Growth only brings in the recruits, since it changes no other rate of a plain stock. */
const TURNS = { lie: ['born', 'move', 'die'], strang: ['die', 'move', 'born', 'move', 'die'] };

/** One month of a plain stock, from its settings alone. It takes numbers by month of age and zone, and adds to `caught`. */
function monthOf(stock, year, month, effort) {
  const { splitting, stepsPerMonth = 1 } = stock.scheme;
  const turns = range(stepsPerMonth).flatMap(() => TURNS[splitting]);
  const part = 1 / turns.filter((turn) => turn === 'die').length;
  const [zones, fleets] = [Object.values(stock.zones), Object.values(stock.fleets)];
  const [fleetShares, zoneShares] = [
    fleets.map(({ share }) => share),
    zones.map(({ recruitShare }) => recruitShare),
  ];
  const r0 = stock.recruitment.r0 * factorOn(stock, 'recruitment.r0', year);
  const born = zones.map(
    ({ spawningSeason = stock.recruitment.season }, zone) =>
      (r0 * shareOf(zoneShares, zone) * shareOf(spawningSeason, month)) / stepsPerMonth,
  );
  const fishing = zones.map((_, zone) =>
    fleets.map(
      (_, fleet) =>
        effort *
        shareOf(fleetShares, fleet) *
        effortShareOf(stock, fleet, { month, zone }) *
        catchabilityOf(stock, fleet, { year, month, zone }),
    ),
  );
  const z = fishing.map((byFleet) => naturalMortalityIn(stock, year)[0] + sum(byFleet));
  const move = moverOf(stock, year, month, part);
  return (cohorts, caught = []) => {
    const die = (fish, zone) => {
      const dead = fish * -Math.expm1(-z[zone] * part);
      caught.forEach((_, fleet) => (caught[fleet] += (dead * fishing[zone][fleet]) / z[zone]));
      return fish - dead;
    };
    const plusGroup = zones.map((_, zone) => cohorts.at(-2)[zone] + cohorts.at(-1)[zone]);
    return [zones.map(() => 0), ...cohorts.slice(0, -2), plusGroup].map((cohort, age) =>
      turns.reduce((numbers, turn) => {
        if (turn === 'move') return move(numbers);
        if (turn === 'born') return age === 0 ? numbers.map((fish, zone) => fish + born[zone]) : numbers;
        return age < shelteredMonths(stock) ? numbers : numbers.map(die);
      }, cohort),
    );
  };
}

test('where only growth goes by length, numbers by age and zone and catches are those that the settings give', () => {
  fc.assert(
    fc.property(drawnStocks({ plain: true }), (stock) => {
      let cohorts = range(12 * stock.maxAge + 1).map(() => Object.keys(stock.zones).map(() => 0));
      // With M of 0.6 or more, 40 unfished years leave 1e-10 of the empty start.
      const unfished = range(12).map((month) => monthOf(stock, 1, month, 0));
      for (const month of range(12 * 40)) cohorts = unfished[month % 12](cohorts);
      run(stock, (truth) => {
        const { year } = truth;
        const caught = Object.keys(stock.fleets).map(() => 0);
        for (const month of range(12))
          cohorts = monthOf(stock, year, month, stock.history.fishing[year - 1])(cohorts, caught);
        caught.forEach((fish, fleet) =>
          checkClose(
            `catch of fleet ${fleet} in year ${year}`,
            truth.caught(fleet, {}).total('numbers'),
            fish,
            1e-7,
          ),
        );
        const byAge = truth.passage.livingByAge[12];
        byAge.forEach((field, age) => {
          const own = cohorts.filter(
            (_, months) => Math.min(byAge.length - 1, Math.floor(months / 12)) === age,
          );
          field.forEach((numbers, zone) =>
            checkClose(
              `age ${age} in zone ${zone} after year ${year}`,
              sum(numbers),
              sum(own, (cohort) => cohort[zone]),
              1e-7,
              total(own),
            ),
          );
        });
      });
    }),
    HALF,
  );
});
