// A fit's years are calendar years or, given a firstMonth, seasons named by the year in which they start.
import type { DataSet, Occasion, TableName, TagRecord } from '../../data/data-set.js';
import type { Subject } from './subject.js';

export function seasonOf({ year, month }: Occasion, firstMonth = 1): number {
  return month !== undefined && month < firstMonth ? year - 1 : year;
}

function tablesOf(data: DataSet): [TableName, readonly Occasion[]][] {
  const tables = Object.entries(data) as [TableName, readonly Occasion[] | undefined][];
  return tables.flatMap(([name, records]) => (records ? [[name, records]] : []));
}

/** The years that have estimates, in order, up to the last that has data. */
export function fittedYears({ data, fit }: Subject): number[] {
  const lastObserved = tablesOf(data)
    .flatMap(([, records]) => records)
    .reduce((last, record) => Math.max(last, seasonOf(record, fit.firstMonth)), -Infinity);
  const years = new Set(Object.values(fit.series).flatMap((rows) => rows.map(({ year }) => year)));
  return [...years].filter((year) => year <= lastObserved).sort((a, b) => a - b);
}

/**
 * The data as they stood when the fit would have ended in `lastYear`. A survey that runs a year past the full fit
 * runs a year past the peel too, with its samples, so that both are the same kind of assessment.
 */
export function peeledData(subject: Subject, lastYear: number): DataSet {
  const { data, fit } = subject;
  const cut = dataUpTo(data, lastYear, fit.firstMonth);
  if (fit.firstMonth !== undefined) return cut;
  const next = (fittedYears(subject).at(-1) ?? NaN) + 1;
  const late = new Set(data.index?.filter(({ year }) => year === next).map(({ index }) => index));
  if (late.size === 0) return cut;
  const fleets = new Set(data.catch?.map(({ fleet }) => fleet));
  const sampledLate = new Set(data.ages?.filter(({ year }) => year === next).map(({ fleet }) => fleet));
  const isLateSurvey = (name: string): boolean =>
    late.has(name) && sampledLate.has(name) && !fleets.has(name);
  return {
    ...cut,
    index: data.index?.filter(({ year, index }) => year <= lastYear + Number(late.has(index))),
    ...(data.ages && {
      ages: data.ages.filter(({ year, fleet }) => year <= lastYear + Number(isLateSurvey(fleet))),
    }),
  };
}

/** Every table as it stood at the end of a year. */
export function dataUpTo(data: DataSet, lastYear: number, firstMonth = 1): DataSet {
  const cut: DataSet = Object.fromEntries(
    tablesOf(data).map(([name, records]) => [
      name,
      records.filter((record) => seasonOf(record, firstMonth) <= lastYear),
    ]),
  );
  // Months that were cut off must not read as months in which no tag came back.
  const followedToCut = (record: TagRecord): TagRecord => {
    if (record.event !== 'release' || record.monthsFollowed === undefined) return record;
    const monthsLeft = 12 * (lastYear + 1 - record.year) + firstMonth - record.month;
    return { ...record, monthsFollowed: Math.min(record.monthsFollowed, monthsLeft) };
  };
  return cut.tags ? { ...cut, tags: cut.tags.map(followedToCut) } : cut;
}
