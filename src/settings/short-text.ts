// Whatever the input, a message fits on a few lines.
import { rollups } from 'd3-array';

const LONGEST_VALUE = 80;
const LONGEST_MESSAGE = 4000;
const LONGEST_LIST = 12;

/** The start of a user's text, if it is long. */
export function shortened(text: string, longest = LONGEST_VALUE): string {
  return text.length <= longest ? text : `${text.slice(0, longest - 3).replace(/[\ud800-\udbff]$/, '')}...`;
}

/** Spells out what a terminal would obey or a file would lose. Tabs and line feeds stay. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\t\n]|\p{Cs}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A message from users' code, as the result tables hold it. */
export function storedMessage(message: string): string {
  return printable(shortened(message.replace(/\r\n?/g, '\n'), LONGEST_MESSAGE));
}

/** A user's text in quotes, on one line. */
export function quote(text: string): string {
  return JSON.stringify(shortened(text));
}

/** The start of a list of names, each in quotes. */
export function quoted(names: readonly string[]): string {
  return startOf(names, LONGEST_LIST, quote);
}

/** The start of a list that may be long, without repeats. */
export function abridged(items: Iterable<string | number>, longest = 8): string {
  return startOf([...new Set(items)], longest, (item) => shortened(String(item)));
}

/** Each notice once, with its count if it came more often. */
export function counted(notices: readonly string[]): string[] {
  return rollups(notices, ({ length }) => length, String).map(([notice, count]) =>
    count > 1 ? `${notice} (${count} times)` : notice,
  );
}

/** A message of one line for each problem, as far as a reader will go. */
export function fewLines(problems: readonly string[]): string {
  const left = problems.length - LONGEST_LIST;
  return (left > 1 ? [...problems.slice(0, LONGEST_LIST), `and ${left} more problems`] : problems).join('\n');
}

function startOf<Item>(items: readonly Item[], longest: number, write: (item: Item) => string): string {
  const start = items.slice(0, longest).map(write).join(', ');
  return items.length > longest ? `${start} and ${items.length - longest} more` : start;
}
