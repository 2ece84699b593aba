import { distance } from 'fastest-levenshtein';
import { abridged, quote } from './short-text.js';

const MOST_CHOICES = 40;

/** The end of a message about an unknown name: the nearest known one, or else all of them. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'There are none to choose from.';
  const distances = known.map((candidate) => distance(name.toLowerCase(), candidate.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.max(name.length > 3 ? 2 : 1, name.length / 3)
    ? `Did you mean ${quote(known[distances.indexOf(least)])}?`
    : `Choose from: ${abridged(known, MOST_CHOICES)}.`;
}
