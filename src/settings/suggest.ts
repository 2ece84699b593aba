import { distance } from 'fastest-levenshtein';

/** The end of a message about an unknown name: the nearest known one, or else all of them. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'There are none to choose from.';
  const distances = known.map((candidate) => distance(name.toLowerCase(), candidate.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.max(name.length > 3 ? 2 : 1, name.length / 3)
    ? `Did you mean "${known[distances.indexOf(least)]}"?`
    : `Choose from: ${known.join(', ')}.`;
}
