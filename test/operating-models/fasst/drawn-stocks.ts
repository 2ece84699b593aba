// FASST stocks with every setting of the dynamics drawn, and their rates worked out from those settings.
import { range, sum } from 'd3-array';
import fc from 'fast-check';
import { between } from '../../support/helpers.js';
import {
  changesTo,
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
} from '../written-rates.js';
import { EVERY_LENGTH } from './support.js';

const none = fc.constant(undefined);
const wave = { peakMonth: between(1, 12), offset: between(-1, 1), period: fc.constantFrom(12, 6, 4, 3) };
const bothWays = fc.oneof(between(0, 3), fc.tuple(between(0, 3), between(0, 3)));
const dispersion = fc.record({ perGrowth: between(0, 1), constant: between(0, 50) });
const walk = { sd: between(0.02, 0.1), step: between(5, 20), biasCorrection: fc.boolean() };

const shapes = fc.record({
  zones: fc.integer({ min: 1, max: 3 }),
  maxAge: fc.integer({ min: 1, max: 2 }),
  form: fc.constantFrom('auto', 'size-only', 'age-size'),
  growsByAge: fc.boolean(),
  sheltersByAge: fc.boolean(),
  from: fc.constantFrom(0, 4),
  walks: fc.boolean(),
});

/** In a `plain` stock, no rate but growth depends on length, and nothing is left to chance or to a search. */
export function drawnStocks({ plain }) {
  const unlessPlain = (item, otherwise = none) => (plain ? otherwise : item);
  return shapes.chain(({ zones, maxAge, form, growsByAge, sheltersByAge, from, walks }) => {
    const [byAge, sheltered] = [growsByAge, sheltersByAge].map((wanted) => wanted && form !== 'size-only');
    const walking = (item) => unlessPlain(walks ? maybe(item) : none);
    const growth = { linf: between(80, 110), k: between(0.5, 1.5), season: maybe(seasons), dispersion };
    const movement = {
      rate: bothWays,
      seasonal: maybe(fc.record({ rate: bothWays, ...wave })),
      lengthExponent: unlessPlain(fc.constantFrom(0, 0.5, 1)),
      referenceLength: between(50, 150),
    };
    const ground = {
      availability: maybe(fc.record({ base: between(0.5, 1), amplitude: between(0, 2), ...wave })),
      environment: maybe(
        fc.record({
          values: fc.constantFrom(YEARS, 12 * YEARS).chain((count) => listOf(between(-1, 1), count)),
          effect: between(-0.3, 0.3),
        }),
      ),
    };
    const fleet = fc.record({
      selectivity: unlessPlain(lengthCurves, fc.constant(EVERY_LENGTH)),
      eras: unlessPlain(maybe(lengthCurves.map((selectivity) => [{ from: 3, selectivity }]))),
      catchability: between(0.5, 2),
      share: between(0.1, 1),
      season: maybe(seasons),
      zones: maybe(
        listOf(
          fc.oneof(
            between(0.1, 1),
            fc.record({ share: between(0.1, 1), ...ground }, { requiredKeys: ['share'] }).map(withoutGaps),
          ),
          zones,
        ).map((list) => named('zone', list)),
      ),
      ...ground,
      selectivityWalk: walking(fc.record({ ...walk, blockYears: maybe(fc.constant(2)) })),
      powerWalk: walking(fc.record({ sd: walk.sd, biasCorrection: fc.boolean() })),
      effortDeviations: walking(fc.record({ sd: between(0.05, 0.2), outlierShare: between(0, 0.1) })),
    });
    const zone = fc.record({
      recruitShare: between(0.1, 1),
      steepness: unlessPlain(maybe(between(0.6, 1))),
      spawningSeason: maybe(seasons),
      growth: maybe(fc.record(growth).map(withoutGaps)),
    });
    const efforts = listOf(between(0, 0.8), YEARS);
    const catches = efforts.map((values) => ({
      type: 'catch',
      unit: 'numbers',
      values: values.map((value) => 2e4 * value),
    }));
    const start = fc.constantFrom({}, {}, { initialF: 0.1 }, { initialDepletion: 0.98 });
    return fc
      .record({
        form: fc.constant(form),
        maxAge: fc.constant(maxAge),
        grid: fc.record({ from: fc.constant(from), to: fc.constant(130), width: fc.constantFrom(9, 14) }),
        scheme: fc.record({
          limiter: fc.constantFrom('upwind', 'minmod', 'van-leer'),
          stepping: fc.constantFrom('euler', 'heun'),
          splitting: fc.constantFrom('lie', 'strang'),
          stepsPerMonth: fc.constantFrom(undefined, 1, 2, 3),
        }),
        growth: fc.record({
          ...growth,
          by: fc.constant(byAge ? 'age' : 'length'),
          anabolicExponent: byAge || from > 0 ? fc.constantFrom(2, 2.2) : none,
          catabolicExponent: byAge ? none : fc.constantFrom(3, 3.2),
        }),
        mass: fc.record({ a: between(1e-6, 1e-4), b: between(2.7, 3.2) }),
        maturity: fc.oneof(
          fc.constant({ type: 'logistic', l50: 40, l95: 60 }),
          fc.record({ shareOfLinf: between(0.1, 0.25) }),
        ),
        femaleShare: fc.oneof(
          between(0.3, 1),
          fc.constant({ type: 'table', lengths: [20, 100], values: [0.5, 0.3] }),
        ),
        naturalMortality: unlessPlain(
          fc.oneof(
            between(0.6, 1.5),
            listOf(between(0.6, 1.5), 2).map((values) => ({ type: 'table', lengths: [20, 80], values })),
          ),
          between(0.6, 1.5),
        ),
        naturalMortalityWalk: walking(fc.record(walk)),
        recruitment: fc.record({
          r0: between(1e6, 1e7),
          steepness: unlessPlain(between(0.6, 1), fc.constant(1)),
          sd: unlessPlain(between(0, 0.6)),
          monthlySd: unlessPlain(maybe(between(0, 0.3))),
          autocorrelation: between(0, 0.8),
          season: maybe(seasons),
          age: sheltered ? between(0, maxAge) : none,
          length: sheltered ? none : unlessPlain(maybe(between(0, 35))),
        }),
        zones: listOf(zone, zones).map((list) => named('zone', list)),
        // Three zones lie in a row or in a ring.
        movement: fc
          .array(fc.record({ ...movement, juveniles: unlessPlain(maybe(fc.record(movement))) }), {
            minLength: zones - 1,
            maxLength: zones === 3 ? 3 : zones - 1,
          })
          .map((list) =>
            named(
              'border',
              list.map((rates, i) => ({ ...rates, between: [`zone${i}`, `zone${(i + 1) % zones}`] })),
            ),
          ),
        mixing: zones > 1 ? between(0, 2) : fc.constant(1),
        fleets: fc.array(fleet, { minLength: 1, maxLength: 2 }).map((list) => named('fleet', list)),
        history: fc
          .tuple(
            unlessPlain(fc.oneof(efforts, efforts, catches), efforts),
            unlessPlain(fc.constantFrom(0, 0.2)),
            unlessPlain(start),
          )
          .map(([fishing, effortSd, initial]) => ({ years: YEARS, fishing, effortSd, ...initial })),
        maxF: unlessPlain(fc.constantFrom(0.5, 5), fc.constant(50)),
      })
      .chain((stock) =>
        changesTo([
          mortalityPath(stock),
          'fleets.fleet0.catchability',
          'growth.k',
          'recruitment.r0',
          ...(zones > 1 ? ['mixing'] : []),
        ]).map((changes) => ({ ...stock, changes })),
      );
  });
}

/** A key that is present overrides the stock's or the fleet's, so an absent one must be left out. */
const withoutGaps = (settings) =>
  Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
const mortalityPath = ({ naturalMortality }) =>
  naturalMortality.type ? 'naturalMortality.values' : 'naturalMortality';
const waveIn = ({ offset, peakMonth, period }, month) =>
  offset + Math.cos((2 * Math.PI * (month + 1 - peakMonth)) / period);

export const shelteredMonths = ({ recruitment }) => Math.round(12 * (recruitment.age ?? 0));

/** A constant or a curve by cell, for the share of each cell that has reached the length of recruitment. */
function onRecruited({ grid: { from, to, width }, recruitment }, curve) {
  return range(from, to, width).map((edge) => {
    const above = (length) => Math.min(1, Math.max(0, (edge + width - length) / width));
    if (typeof curve === 'number') return curve * above(recruitment.length ?? 0);
    return (
      (curve.type === 'knife-edge' ? above(curve.length) : curveAt(curve, edge + width / 2)) *
      above(recruitment.length ?? 0)
    );
  });
}

/** M over a month, by cell. */
export function naturalMortalityIn(stock, year) {
  const factor = factorOn(stock, mortalityPath(stock), year);
  return onRecruited(stock, stock.naturalMortality).map((rate) => (factor * rate) / 12);
}

export function selectivityOf(stock, fleet, year) {
  return onRecruited(stock, selectivityIn(stock.fleets[`fleet${fleet}`], year));
}

/** Months count from 0, here and below. */
export function catchabilityOf(stock, fleet, { year, month, zone }) {
  const settings = stock.fleets[`fleet${fleet}`];
  const { availability, environment } = { ...settings, ...settings.zones?.[`zone${zone}`] };
  const seasonal = availability
    ? availability.base + availability.amplitude * Math.max(0, waveIn(availability, month))
    : 1;
  const covariate =
    environment?.values[environment.values.length === YEARS ? year - 1 : 12 * (year - 1) + month];
  const changed = factorOn(stock, `fleets.fleet${fleet}.catchability`, year);
  return (
    settings.catchability * changed * seasonal * (environment ? Math.exp(environment.effect * covariate) : 1)
  );
}

/** The share of a fleet's yearly effort that falls in a month and zone. */
export function effortShareOf(stock, fleet, { month, zone }) {
  const { season, zones } = stock.fleets[`fleet${fleet}`];
  const weights = zones && Object.values(zones).map((ground) => ground.share ?? ground);
  return shareOf(season, month) * shareOf(weights, zone, Object.keys(stock.zones).length);
}

/** For a plain stock: where fish are after part of a month's movement, by the series of the matrix exponential. */
export function moverOf(stock, year, month, part) {
  const flows = Object.values(stock.movement).flatMap(({ between: ends, rate, seasonal }) =>
    [0, 1].map((side) => {
      const push = seasonal
        ? (seasonal.rate[side] ?? seasonal.rate) * Math.max(0, (1 - 2 * side) * waveIn(seasonal, month))
        : 0;
      const yearly = stock.mixing * factorOn(stock, 'mixing', year) * ((rate[side] ?? rate) + push);
      const [from, to] = [ends[side], ends[1 - side]].map((name) => Object.keys(stock.zones).indexOf(name));
      return { from, to, rate: (yearly * part) / 12 };
    }),
  );
  const zones = range(Object.keys(stock.zones).length);
  const shares = zones.map((origin) => {
    let term = zones.map((zone) => Number(zone === origin));
    let total = term;
    for (const power of range(1, 40)) {
      const next = zones.map(() => 0);
      for (const { from, to, rate } of flows) {
        next[from] -= (rate * term[from]) / power;
        next[to] += (rate * term[from]) / power;
      }
      [term, total] = [next, total.map((value, zone) => value + next[zone])];
    }
    return total;
  });
  return (numbers) => zones.map((to) => sum(numbers, (fish, from) => fish * shares[from][to]));
}
