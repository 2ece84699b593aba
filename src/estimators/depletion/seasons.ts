import { max, range } from 'd3-array';
import type { Assumptions } from './assumptions.js';
import {
  dateOf,
  describeDate,
  MONTHS,
  monthAt,
  monthName,
  seasonOf,
  stepOf,
  type Dated,
} from './calendar.js';
import type { MassIn } from './mean-mass.js';
import type { MonthlyCatch } from './monthly-catch.js';
import { sdOf, type MonthlyIndex } from './monthly-indices.js';
import type { DepletionSettings } from './settings.js';

/** A value in the likelihood. */
export interface Observation {
  readonly step: number;
  /** As its table has it. */
  readonly reported: number;
  readonly logNumbers: number;
  readonly sd: number;
}

export interface IndexValue extends Observation {
  readonly index: string;
}

/** One cohort's data. */
export interface Season {
  /** The year in which it starts. */
  readonly year: number;
  /** Twelve, unless the season is still under way. */
  readonly months: number;
  /** In numbers, by step. Undefined is unknown, and 0 is a month without fishing. */
  readonly catches: readonly (number | undefined)[];
  readonly fittedCatches: readonly Observation[];
  /** The index values inside the window. */
  readonly values: readonly IndexValue[];
}

interface Tables {
  readonly indices: readonly MonthlyIndex[];
  readonly catches: readonly MonthlyCatch[];
  readonly massIn: MassIn;
  readonly indexSd: DepletionSettings['indexSd'];
}

interface Draft extends Season {
  /** The months up to its last datum, fitted or not. */
  months: number;
  readonly catches: (number | undefined)[];
  readonly fittedCatches: Observation[];
  readonly values: IndexValue[];
}

/** Every season with any data, in order. */
export function seasonsOf(tables: Tables, assumptions: Assumptions, notices: string[]): Season[] {
  const { model, isPope, firstMonth, window, catchSd } = assumptions;
  const drafts = new Map<number, Draft>();
  const draftAt = (date: Dated, step: number): Draft => {
    const year = seasonOf(date, firstMonth);
    const draft = drafts.get(year) ?? { year, months: 0, catches: [], fittedCatches: [], values: [] };
    draft.months = Math.max(draft.months, step + 1);
    drafts.set(year, draft);
    return draft;
  };
  const isInWindow = (step: number): boolean => step >= window[0] && step <= window[1];
  const unfitted = new Set<string>();

  for (const caught of tables.catches) {
    const { numbers, reported } = caught;
    const step = stepOf(caught.month, firstMonth);
    const draft = draftAt(caught, step);
    draft.catches[step] = numbers;
    if (isPope || numbers === 0) continue;
    if (model === 'f-deviations' || isInWindow(step))
      draft.fittedCatches.push({ step, reported, logNumbers: Math.log(numbers), sd: catchSd });
    else unfitted.add('Catches');
  }
  for (const { name, inMass, records } of tables.indices) {
    for (const record of records) {
      const step = stepOf(record.month, firstMonth);
      const { values } = draftAt(record, step);
      if (isInWindow(step)) {
        const logNumbers = Math.log(inMass ? record.value / tables.massIn(record.month) : record.value);
        values.push({
          index: name,
          step,
          reported: record.value,
          logNumbers,
          sd: sdOf(record, tables.indexSd),
        });
      } else unfitted.add('Index values');
    }
  }
  const months = window.map((step) => monthName(monthAt(step, firstMonth))).join(' to ');
  for (const what of unfitted) notices.push(`${what} outside the window, ${months}, are not fitted.`);

  const seasons = [...drafts.values()].sort((a, b) => a.year - b.year);
  const earlier = seasons.slice(0, -1);
  const last = seasons[seasons.length - 1];
  // The last season is over once it reaches the window's end, and the month in which earlier ones' data stop.
  const isOver = last.months > window[1] && last.months >= (max(earlier, ({ months }) => months) ?? MONTHS);
  const latest = isPope
    ? untilLastCatch(last, firstMonth, notices)
    : lasting(last, isOver ? MONTHS : last.months);
  return [...earlier.map((season) => lasting(season, MONTHS)), latest];
}

function lasting(season: Season, months: number): Season {
  return { ...season, months, catches: range(months).map((step) => season.catches[step]) };
}

/** Pope's recursion cannot run ahead of the catches. */
function untilLastCatch(season: Season, firstMonth: number, notices: string[]): Season {
  const months = season.catches.length;
  const values = season.values.filter(({ step }) => step < months);
  if (values.length < season.values.length) {
    const date = describeDate(dateOf(season.year, months, firstMonth));
    notices.push(`Index values from ${date} on are left out, since pope needs their months' catches.`);
  }
  return lasting({ ...season, values }, months);
}
