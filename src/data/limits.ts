import { InputError } from '../settings/input-error.js';

/** The most that one input may hold. docs/limits.md lists them. */
export const LIMITS = {
  dataMegabytes: 50,
  settingsMegabytes: 2,
  lines: 1_000_000,
  columns: 6000,
  wideSeries: 500,
  nameLength: 200,
  values: 2_000_000,
  workbookCells: 500_000,
  years: 2000,
  age: 300,
  classes: 5000,
  nesting: 50,
  aliases: 1000,
  aliasedValues: 100_000,
  aliasedMegabytes: 10,
  keys: 5000,
  gridMegabytes: 50,
  replicates: 100_000_000,
} as const;

export const BYTES_PER_MEGABYTE = 1e6;

export function checkLimit(place: string, count: number, noun: string, most: number): void {
  if (count > most) throw new InputError(`${place}: has ${count} ${noun}, and the limit is ${most}.`);
}
