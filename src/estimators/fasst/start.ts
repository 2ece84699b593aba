import { mean, range } from 'd3-array';
import { clamp } from '../../numerics/bounds.js';
import type { SearchStart } from '../search-control.js';
import { type Model, startOf } from './model.js';

const PASSES = 3;
/** Where R0 is known, catchability may rise by no more than this in the log at each pass, lest the stock be emptied. */
const LARGEST_RISE = 0.7;

/** The written start, with any R0 and catchabilities that lack one set so that the catches are right on average. */
export function startFromData(model: Model): SearchStart {
  const { tape, parameters, effort, catches } = model;
  const { list } = parameters;
  const start = startOf(model);
  const awaiting = (name: string): number =>
    list.findIndex((each) => each.name === `ln ${name}` && each.awaits);
  const r0 = awaiting('recruitment.r0');
  const catchabilities = effort.fleets.map(({ name }) => awaiting(`fleets.${name}.catchability`));
  for (let pass = 0; pass < PASSES; pass++) {
    tape.forward(start, catches.predicted);
    const gaps = effort.fleets.map((_, fleet) =>
      mean(catches.catches, ({ observed, strata }, row) => {
        const gap = Math.log(observed / catches.predicted.value[row]);
        return Number.isFinite(gap) && strata.some((stratum) => stratum.fleet === fleet) ? gap : undefined;
      }),
    );
    const given = range(gaps.length).filter((fleet) => catchabilities[fleet] < 0);
    const scale = r0 < 0 ? 0 : (mean(given, (fleet) => gaps[fleet]) ?? mean(gaps) ?? 0);
    if (r0 >= 0) start[r0] += scale;
    catchabilities.forEach((index, fleet) => {
      if (index >= 0) start[index] += Math.min(LARGEST_RISE, (gaps[fleet] ?? scale) - scale);
    });
  }
  const [lower, upper] = [0, 1].map((side) =>
    list.map((each, index) => each.bounds[side] + (each.awaits?.bounds ? start[index] - each.start : 0)),
  );
  const bounds = { lower, upper };
  return { start: start.map((value, index) => clamp(value, bounds, index)), bounds };
}
