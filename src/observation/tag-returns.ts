import { randomBinomial } from 'd3-random';
import { drawMultinomial } from '../numerics/random-counts.js';
import type { Uniform } from '../numerics/random-streams.js';
import type { Group, Season, Unreturned } from './tag-programme.js';

/** Takes a group from the start of `firstMonth` to the end of the year, recording its returns. */
export function follow(season: Season, group: Group, firstMonth: number): void {
  const { structure, zoneNames, settings, truth, streams } = season;
  const { reporting, shedding, tagMortality } = settings;
  const zones = zoneNames.length;
  const reported = structure.fleets.map((fleet) =>
    typeof reporting === 'number' ? reporting : reporting[fleet],
  );
  const uniform = streams('tag returns', group.name, truth.year);
  const expected = new Float64Array(reported.length * zones);
  for (let month = firstMonth; month <= 12 && group.monthsLeft > 0; month++, group.monthsLeft--) {
    const caught = group.fish.passMonth(truth, month, shedding + tagMortality).flat();
    for (let part = 0; part < caught.length; part++)
      expected[part] = reported[Math.floor(part / zones)] * totalOf(caught[part]);
    drawReturns(uniform, group.unreturned, expected).forEach((count, part) => {
      if (count === 0) return;
      const where = {
        group: group.name,
        month,
        zone: zoneNames[part % zones],
        fleet: structure.fleets[Math.floor(part / zones)],
      };
      recordReturns(season, where, uniform, count, caught[part]);
    });
  }
}

function recordReturns(
  { lengthClasses, truth: { year }, records }: Season,
  { group, month, zone, fleet }: { group: string; month: number; zone?: string; fleet: string },
  uniform: Uniform,
  returned: number,
  caught: Float64Array,
): void {
  const { edges, width } = lengthClasses;
  lengthClasses.noteTails(caught, 'tags', records.notices);
  drawMultinomial(uniform, returned, lengthClasses.rebin(caught)).forEach((count, at) => {
    if (count > 0)
      records.tags.push({
        group,
        event: 'return',
        year,
        month,
        zone,
        fleet,
        length: edges[at],
        width,
        count,
      });
  });
}

/**
 * One month's returns in each part of the catch, given their expected numbers. Each month's total is binomial given
 * the months before, so a group's returns over its life are multinomial. Updates `unreturned`.
 */
function drawReturns(uniform: Uniform, unreturned: Unreturned, expected: Float64Array): number[] {
  const total = totalOf(expected);
  if (total === 0) return [];
  const chance = total < unreturned.expected ? total / unreturned.expected : 1;
  const returned = randomBinomial.source(uniform)(unreturned.actual, chance)();
  unreturned.actual -= returned;
  unreturned.expected -= total;
  return returned === 0 ? [] : drawMultinomial(uniform, returned, expected);
}

function totalOf(numbers: Float64Array): number {
  let total = 0;
  for (let at = 0; at < numbers.length; at++) total += numbers[at];
  return total;
}
