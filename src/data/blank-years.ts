import { extent } from 'd3-array';
import { abridged } from '../settings/short-text.js';
import type { Occasion } from './data-set.js';
import type { DataRead } from './data-source.js';

/** Drops the years at either end in which no table has a value, as in a sheet whose years are filled in ahead. */
export function withoutBlankYears(read: DataRead, path: string): DataRead {
  const { data, notices, leftOut } = read;
  const { catch: catches = [], effort = [], ...observed } = data;
  const unknown: Occasion[] = [
    ...catches.filter((record) => record.catch === null),
    ...effort.filter((record) => record.effort === null),
  ];
  if (unknown.length === 0) return read;
  const known: (readonly Occasion[])[] = [
    catches.filter((record) => record.catch !== null),
    effort.filter((record) => record.effort !== null),
    ...Object.values(observed),
  ];
  const [first, last] = extent(known.flat(), ({ year }) => year);
  if (first === undefined) return read;
  const isWithin = ({ year }: Occasion): boolean => year >= first && year <= last;
  const blank = unknown.filter((record) => !isWithin(record)).map(({ year }) => year);
  if (blank.length === 0) return read;
  return {
    ...read,
    data: {
      ...data,
      ...(data.catch && { catch: catches.filter(isWithin) }),
      ...(data.effort && { effort: effort.filter(isWithin) }),
    },
    notices: [...notices, `${path}: left out ${abridged(blank)}, for which no table has a value.`],
    leftOut: [...leftOut, `the empty rows of ${abridged(blank)}`],
  };
}
