// Which file of a folder, or sheet of a workbook, holds which table.
import { shortened } from '../settings/short-text.js';
import type { TableName } from './data-set.js';

/** In order of preference. Lowestoft folders use the last two as well. */
export const EXTENSIONS = ['csv', 'tsv', 'xlsx', 'xls', 'txt', 'dat'];
const MOST_HINTS = 5;

/** Names that can mean only that table. One is read if it alone is there. */
const OTHER_NAMES: Record<TableName, readonly string[]> = {
  catch: ['catches'],
  index: ['cpue', 'indices', 'indexes', 'survey', 'surveys'],
  ages: ['age'],
  lengths: ['length'],
  effort: ['efforts'],
  tags: ['tag'],
  otoliths: ['otolith'],
};
/** Words that add nothing after a name, as in "Catch data". */
const PADDING = ['data', 'table', 'series'];

export function holdsTables(files: readonly string[]): boolean {
  return filesNamed(Object.keys(OTHER_NAMES), files, EXTENSIONS.slice(0, -2)).length > 0;
}

/** By any of their names and endings. */
export function mayHoldTables(files: readonly string[]): boolean {
  const tables = Object.keys(OTHER_NAMES) as TableName[];
  return filesNamed([...tables, ...tables.flatMap(otherNamesOf)], files).length > 0;
}

/** Any letter case, so that a folder reads the same on every file system. */
export function filesNamed(
  names: readonly string[],
  files: readonly string[],
  extensions = EXTENSIONS,
): string[] {
  return extensions.flatMap((extension) =>
    files.filter((file) => names.some((name) => file.toLowerCase() === `${name}.${extension}`)),
  );
}

export function otherNamesOf(table: TableName): readonly string[] {
  const padded = [table, ...OTHER_NAMES[table]].flatMap((name) =>
    [' ', '_', '-', ''].flatMap((joint) => PADDING.map((word) => `${name}${joint}${word}`)),
  );
  return [...OTHER_NAMES[table], ...padded];
}

/** For those of the unread files or sheets whose names suggest a wanted table: how to have them fitted. */
export function hintsAbout(unread: readonly string[], wanted: readonly TableName[]): string[] {
  const hints = unread.flatMap((name) => {
    const words: string[] = name.toLowerCase().match(/\p{L}+/gu) ?? [];
    if (wanted.includes('catch') && words.some((word) => /^(discards?|landings?|bycatch)$/.test(word)))
      return (
        `${shortened(name)} may hold part of the catch, but only the catch table is fitted. ` +
        'That must hold both the landings and the discards, as fleets or as their sum.'
      );
    const table = wanted.find((one) => words.some((word) => word === one || OTHER_NAMES[one].includes(word)));
    return table
      ? `${shortened(name)} is not fitted; its values would have to be in the one table named "${table}".`
      : [];
  });
  return hints.slice(0, MOST_HINTS);
}
