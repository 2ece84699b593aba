import { range } from 'd3-array';
import type { RandomStreams } from '../numerics/random-streams.js';
import type { StockStructure, Stratum } from '../operating-models/operating-model.js';
import { settingError } from '../settings/input-error.js';
import type { SampleSettings, ScheduleSettings } from './settings.js';

function isScheduled(
  { years, every, missingYears }: ScheduleSettings,
  firstYear: number,
  year: number,
): boolean {
  const [from, to] = years ?? [firstYear, Infinity];
  return year >= from && year <= to && (year - from) % every === 0 && !missingYears.includes(year);
}

/** `purpose` names the source, so that each has its own luck in which years go missing. */
export function isObserved(
  schedule: ScheduleSettings,
  { years: [firstYear] }: StockStructure,
  year: number,
  streams: RandomStreams,
  purpose: readonly string[],
): boolean {
  if (!isScheduled(schedule, firstYear, year)) return false;
  return schedule.missingRate === 0 || streams('missing', ...purpose, year)() >= schedule.missingRate;
}

export function checkSchedule(schedule: ScheduleSettings, structure: StockStructure): void {
  const {
    years: [first],
    lastYear: last,
  } = structure;
  checkMissingYears(schedule.missingYears, structure);
  if (!range(first, last + 1).some((year) => isScheduled(schedule, first, year))) {
    throw settingError([], `observes none of the simulated years, ${first} to ${last}`);
  }
}

export function checkMissingYears(
  missingYears: readonly number[],
  { years: [first], lastYear: last }: StockStructure,
): void {
  const outside = missingYears.find((year) => year < first || year > last);
  if (outside !== undefined) {
    throw settingError(['missingYears'], `${outside} is outside the simulated years, ${first} to ${last}`);
  }
}

/** The parts of each year that get a record of their own. */
export function strataOf(months: SampleSettings['months'], structure: StockStructure): Stratum[] {
  return months === undefined ? [{}] : monthsOf(months, structure).map((month) => ({ month }));
}

export function monthsOf(months: 'all' | readonly number[], { monthly }: StockStructure): number[] {
  if (!monthly) throw settingError([], 'monthly data need an operating model with timeStep: month');
  return range(1, 13).filter((month) => months === 'all' || months.includes(month));
}

/** Counts years or months from the start of the simulation, whether or not they are observed. */
export function positionOf({ years: [firstYear] }: StockStructure, year: number, { month }: Stratum): number {
  return month === undefined ? year - firstYear : 12 * (year - firstYear) + month - 1;
}
