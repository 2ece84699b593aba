import type { Decision, Scoring, TrajectoryYear } from '../management/projection.js';

export type Window = Scoring['windows'][number];

/** One replicate under one procedure, seen through one window. */
export interface Period extends Pick<Scoring, 'limitReference' | 'shutdownCatch'> {
  readonly window: Window;
  readonly years: readonly TrajectoryYear[];
  /** In the year before the window. */
  readonly previousCatch: number;
  /** Of the whole projection, in order. */
  readonly decisions: readonly Decision[];
  readonly msy: number;
}

export interface ManagementStatistic {
  readonly name: string;
  readonly definition: string;
  readonly unit: 'share' | 'ratio' | 't';
  /** A replicate's value, or for `worst-year` one for each year. It is missing unless it is finite. */
  readonly within: (period: Period) => number | number[];
  /** How the replicates' values become one: their mean, a quantile, or the largest of the yearly means. */
  readonly across: 'mean' | 'worst-year' | { readonly quantile: number };
}

/** A ratio this close to 1 is on target, so that fishing at exactly FMSY is not scored by its rounding error. */
const MARGIN = 1e-6;

/** 1 or 0, or missing if the reference point was zero. */
function indicator(ratio: number, holds: boolean): number {
  return Number.isFinite(ratio) ? Number(holds) : NaN;
}

function overfished({ ssbRatio }: TrajectoryYear): number {
  return indicator(ssbRatio, ssbRatio < 1 - MARGIN);
}

function overfishing({ fRatio }: TrajectoryYear): number {
  return indicator(fRatio, fRatio > 1 + MARGIN);
}

function green(year: TrajectoryYear): number {
  return (1 - overfished(year)) * (1 - overfishing(year));
}

function belowLimit({ years, limitReference }: Period): number[] {
  return years.map(({ ssbRatio }) => indicator(ssbRatio, ssbRatio < limitReference));
}

/** Unlike d3's mean, it is missing if any value is. */
function average(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0) / values.length;
}

function meanCatch({ years }: Period): number {
  return average(years.map((year) => year.catch));
}

/** The most that a change counts for, as a share of a catch or limit that is below the shutdown level. */
export const LARGEST_CHANGE = 2;
/** Fallbacks in a row. */
export const LONG_RUN = 3;

interface Change {
  readonly share: number;
  readonly isHeld: boolean;
}

/** None if the base is zero. Without the hold, a base of a few tonnes would set the mean over all replicates. */
function changeOf(amount: number, base: number, { shutdownCatch, msy }: Period): Change[] {
  if (base === 0) return [];
  const isHeld = base < shutdownCatch * msy && amount > LARGEST_CHANGE * base;
  return [{ share: isHeld ? LARGEST_CHANGE : amount / base, isHeld }];
}

export const CATCH_CHANGES: Readonly<Record<'aav' | 'tac_change', (period: Period) => Change[]>> = {
  aav(period) {
    const { years, previousCatch } = period;
    const steps = years.map((year, i) =>
      Math.abs(year.catch - (i === 0 ? previousCatch : years[i - 1].catch)),
    );
    return changeOf(average(steps), meanCatch(period), period);
  },
  tac_change(period) {
    const [first, last] = period.window;
    return period.decisions
      .filter(({ kind, adviceYear }) => kind === 'tac' && adviceYear >= first && adviceYear <= last)
      .flatMap(({ advice, previousAdvice = 0 }) =>
        changeOf(Math.abs(advice - previousAdvice), previousAdvice, period),
      );
  },
};

function meanChange(changes: readonly Change[]): number {
  return average(changes.map(({ share }) => share));
}

function fallbackRate({ decisions, window: [first, last] }: Period): number {
  const made = decisions.filter(({ year }) => year >= first && year <= last);
  return average(made.map(({ fallback }) => Number(fallback)));
}

/** A run before the window counts too, since the stock still bears it. */
function hasLongFallback({ decisions, window: [, last] }: Period): number {
  const made = decisions.filter(({ year }) => year <= last);
  return Number(
    made.some(
      (_, i) => i >= LONG_RUN - 1 && made.slice(i + 1 - LONG_RUN, i + 1).every(({ fallback }) => fallback),
    ),
  );
}

export const MANAGEMENT_STATISTICS: readonly ManagementStatistic[] = [
  {
    name: 'pgk',
    definition: 'Share of years in the green of the Kobe plot: neither overfished nor overfishing.',
    unit: 'share',
    within: ({ years }) => average(years.map(green)),
    across: 'mean',
  },
  {
    name: 'pgk_final',
    definition: "Chance of being in the green in the window's last year.",
    unit: 'share',
    within: ({ years }) => green(years[years.length - 1]),
    across: 'mean',
  },
  {
    name: 'p_overfished',
    definition: 'Share of years with SSB below SSBMSY.',
    unit: 'share',
    within: ({ years }) => average(years.map(overfished)),
    across: 'mean',
  },
  {
    name: 'p_overfishing',
    definition: 'Share of years with F above FMSY.',
    unit: 'share',
    within: ({ years }) => average(years.map(overfishing)),
    across: 'mean',
  },
  {
    name: 'risk1',
    definition: 'Mean over years of the chance that SSB is below the limit.',
    unit: 'share',
    within: (period) => average(belowLimit(period)),
    across: 'mean',
  },
  {
    name: 'risk2',
    definition: 'Chance that SSB is below the limit at least once.',
    unit: 'share',
    within: (period) => Math.max(...belowLimit(period)),
    across: 'mean',
  },
  {
    name: 'risk3',
    definition: 'Chance that SSB is below the limit, in the year when that chance is largest.',
    unit: 'share',
    within: belowLimit,
    across: 'worst-year',
  },
  {
    name: 'lowest_depletion',
    definition: "A replicate's lowest SSB/SSBMSY, at the 15th percentile of replicates.",
    unit: 'ratio',
    within: ({ years }) => Math.min(...years.map(({ ssbRatio }) => ssbRatio)),
    across: { quantile: 0.15 },
  },
  { name: 'mean_catch', definition: 'Mean yearly catch.', unit: 't', within: meanCatch, across: 'mean' },
  {
    name: 'catch_msy',
    definition: "Mean yearly catch over the replicate's MSY.",
    unit: 'ratio',
    within: (period) => meanCatch(period) / period.msy,
    across: 'mean',
  },
  {
    name: 'aav',
    definition:
      'Sum of the changes in catch from the year before, without their signs, over the sum of the catches. ' +
      'It is at most 200% where the mean catch is below the shutdown level.',
    unit: 'share',
    within: (period) => meanChange(CATCH_CHANGES.aav(period)),
    across: 'mean',
  },
  {
    name: 'tac_change',
    definition:
      'Mean change in the catch limit from one decision to the next, without its sign, as a share of the ' +
      'earlier limit where that is above zero. The first is from the last agreed or reported catch. One ' +
      'from below the shutdown level is at most 200%.',
    unit: 'share',
    within: (period) => meanChange(CATCH_CHANGES.tac_change(period)),
    across: 'mean',
  },
  {
    name: 'p_shutdown',
    definition: 'Share of years with a catch below the shutdown level.',
    unit: 'share',
    within: ({ years, msy, shutdownCatch }) =>
      average(years.map((year) => indicator(year.catch / msy, year.catch < shutdownCatch * msy))),
    across: 'mean',
  },
  {
    name: 'p_shortfall',
    definition: 'Share of years in which the fleets could not take the catch that they set out to.',
    unit: 'share',
    within: ({ years }) => average(years.map(({ shortfall = 0 }) => Number(shortfall > 0))),
    across: 'mean',
  },
  {
    name: 'fallback_rate',
    definition: 'Share of decisions at which the assessment or the rule gave no new advice.',
    unit: 'share',
    within: fallbackRate,
    across: 'mean',
  },
  {
    name: 'p_long_fallback',
    definition: `Chance of ${LONG_RUN} or more fallbacks in a row by the window's end.`,
    unit: 'share',
    within: hasLongFallback,
    across: 'mean',
  },
  {
    name: 'risk1_long_fallback',
    definition: 'The part of risk1 that comes from the replicates with such a run.',
    unit: 'share',
    within: (period) => hasLongFallback(period) * average(belowLimit(period)),
    across: 'mean',
  },
];

export function managementStatistic(name: string): ManagementStatistic {
  const statistic = MANAGEMENT_STATISTICS.find((candidate) => candidate.name === name);
  if (!statistic) throw new RangeError(`There is no management statistic "${name}".`);
  return statistic;
}
