import { drawMultinomial } from '../numerics/random-counts.js';
import { viewOf } from './gear.js';
import type { Group, Season } from './tag-programme.js';

/** Tags fish at the start of a month and records them. No fish, no group. */
export function release(season: Season, month: number): Group | undefined {
  const { name, structure, lengthClasses, places, zoneNames, settings, truth, streams, records } = season;
  const { edges, width, overlaps } = lengthClasses;
  const { year } = truth;
  const group = `${name}-${year}-${String(month).padStart(2, '0')}`;
  const monthsFollowed = 12 * settings.yearsFollowed;
  const view = viewOf(name, { ...settings, timing: 0 }, structure);
  const survivors = zoneNames.map(() => new Float64Array(structure.lengthClasses?.length ?? 0));
  let released = 0;
  for (const { zone = 0, key } of places) {
    const seen = truth.seen(view, { month, zone }).atLength();
    if (!seen.some((numbers) => numbers > 0)) {
      records.notices.add(
        `The tagging programme "${name}" found no fish at least once, and released none there.`,
      );
      continue;
    }
    lengthClasses.noteTails(seen, 'tags', records.notices);
    // One draw places each fish both in a cell of the model and in a class of the data.
    const weights = overlaps.map(({ cell, share }) => share * seen[cell]);
    const counts = edges.map(() => 0);
    drawMultinomial(streams('tag releases', group, ...key), settings.releases, weights).forEach(
      (count, at) => {
        survivors[zone][overlaps[at].cell] += count * settings.initialSurvival;
        counts[overlaps[at].lengthClass] += count;
      },
    );
    counts.forEach((count, at) => {
      if (count === 0) return;
      records.tags.push({
        group,
        event: 'release',
        year,
        month,
        zone: zoneNames[zone],
        length: edges[at],
        width,
        count,
        monthsFollowed,
      });
    });
    released += settings.releases;
  }
  if (released === 0) return undefined;
  const fish = truth.tag?.(survivors);
  if (!fish) throw new Error('the operating model gave no tag group');
  return {
    name: group,
    fish,
    unreturned: { actual: released, expected: released },
    monthsLeft: monthsFollowed,
  };
}
