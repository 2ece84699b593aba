import { groups } from 'd3-array';
import { counted } from '../settings/short-text.js';

/** A Lowestoft survey has an index for each age, and each may earn a notice. */
const MOST_ALIKE = 12;

/** Counts the notices that repeat, and those beyond the first few that differ only in a name or a number. */
export function fewNotices(notices: readonly string[]): string[] {
  const distinct = counted(notices);
  const shapeOf = (notice: string): string => notice.replace(/"(?:[^"\\]|\\.)*"|\d[\d, ]*/g, '');
  const shown = new Map<string, string>();
  for (const [, alike] of groups(distinct, shapeOf)) {
    const more = alike.length - MOST_ALIKE;
    alike.slice(0, MOST_ALIKE).forEach((notice, position) => {
      shown.set(
        notice,
        more > 0 && position === MOST_ALIKE - 1 ? `${notice} (and ${more} more like it)` : notice,
      );
    });
  }
  return distinct.flatMap((notice) => shown.get(notice) ?? []);
}
