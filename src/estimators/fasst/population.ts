import { range } from 'd3-array';
import type { Variable } from '../../numerics/tape.js';
import { multiply } from '../../numerics/tape-arithmetic.js';
import type { Context } from './context.js';
import type { Stratum } from './effort.js';
import { gearOf, type Haul, totalMortality } from './fishing.js';
import {
  calendarMonth,
  type MonthlyDeaths,
  monthStepper,
  type MonthStepper,
  type Stepped,
} from './month-step.js';
import { joined, scaled, sumByZone } from './operations.js';
import type { Rates } from './rates.js';
import { curveThrough } from './recruitment.js';

interface Mortality {
  /** Z over the month. */
  readonly total: Variable;
  readonly deaths: MonthlyDeaths;
}

export interface Month extends Stepped, Mortality {
  readonly start: Variable;
  /** By zone. */
  readonly ssb: Variable;
  readonly recruits: Variable;
}

/** The size-only form, through the years of the data. */
export interface Population {
  readonly stepper: MonthStepper;
  /** M over a month, by zone and cell. */
  readonly natural: Variable;
  /** The last year of the unfished stock's building up, and that of the stock from which the history starts. */
  readonly unfished: readonly Month[];
  readonly initial: readonly Month[];
  /** Before the first January, the months of the initial cycle. */
  readonly at: (time: number) => Month;
  readonly haulOf: (stratum: Stratum) => Haul;
}

/** The unfished stock builds up in stages, each with the monthly recruits that the SSB of the last one implies. */
const STAGES = 3;
/** A fished stock settles more slowly, since its recruits follow its spawners. */
const FISHED_SPIN_UPS = 3;

export function populationOf(context: Context, rates: Rates, spinUpYears: number): Population {
  const { tape, layout, effort } = context;
  const { recruitment, fleets, initialEffort } = rates;
  const stepper = monthStepper(tape, layout.stepper, rates.transport);
  const monthlyM = scaled(tape, multiply(tape, rates.naturalMortality, rates.recruited), 1 / 12);
  const natural = joined(
    tape,
    layout.zones.map(() => monthlyM),
  );
  const mortalityOf = (fishers: Parameters<typeof gearOf>[0], strata: readonly Stratum[]): Mortality => {
    const total = totalMortality(
      tape,
      natural,
      strata.map((stratum) => gearOf(fishers, stratum)),
    );
    return { total, deaths: stepper.deaths(total) };
  };
  let numbers = tape.constant(new Float64Array(natural.value.length));
  const pass = (
    years: number,
    mortalityAt: (time: number) => Mortality,
    recruitsAt: (time: number, ssb: Variable) => Variable,
  ): Month[] =>
    range(12 * years).map((time) => {
      const start = numbers;
      const ssb = sumByZone(tape, start, rates.spawningMass);
      const [mortality, recruits] = [mortalityAt(time), recruitsAt(time, ssb)];
      const stepped = stepper.step(time, start, mortality.deaths, recruits);
      numbers = stepped.end;
      return { ...stepped, ...mortality, start, ssb, recruits };
    });

  const unexploited = mortalityOf(fleets, []);
  let births = recruitment.season.map((share) => multiply(tape, recruitment.r0, share));
  const buildUp = (): Month[] =>
    pass(
      Math.ceil(spinUpYears / STAGES),
      () => unexploited,
      (time) => births[time % 12],
    ).slice(-12);
  const curveOf = (year: readonly Month[]): ReturnType<typeof curveThrough> =>
    curveThrough(
      context,
      recruitment,
      year.map(({ ssb }) => ssb),
    );
  let unfished = buildUp();
  for (let stage = 1; stage < STAGES; stage++) {
    const rough = curveOf(unfished);
    births = unfished.map(({ ssb }, month) => rough(month, ssb));
    unfished = buildUp();
  }
  const curve = curveOf(unfished);

  let initial = unfished;
  if (initialEffort.start > 0) {
    const earlier = fleets.map(({ selectivity, expected }) => ({
      selectivity,
      intensity: multiply(tape, expected, initialEffort),
    }));
    const cycle = range(12).map((month) => mortalityOf(earlier, effort.byTime[month]));
    const years = FISHED_SPIN_UPS * spinUpYears;
    initial = pass(
      years,
      (time) => cycle[time % 12],
      (time, ssb) => curve(time % 12, ssb),
    ).slice(-12);
  }

  const history = pass(
    effort.years,
    (time) => mortalityOf(fleets, effort.byTime[time]),
    (time, ssb) => multiply(tape, curve(time % 12, ssb), recruitment.luck[time]),
  );
  return {
    stepper,
    natural,
    unfished,
    initial,
    at: (time) => (time < 0 ? initial[calendarMonth(time)] : history[time]),
    haulOf: (stratum) => ({ gear: gearOf(fleets, stratum), mean: history[stratum.time].mean }),
  };
}
