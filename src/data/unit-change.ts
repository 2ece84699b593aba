import { pairs, sort } from 'd3-array';
import { abridged } from '../settings/short-text.js';

/** A slip of unit is a factor of 1000, of which the series' own range may hide a part. */
const [SMALLEST_GAP, SMALLEST_STEP] = [50, 300];
const FEWEST_YEARS = 5;

/** Tells of a yearly series that lies on two levels far apart, with a sudden step from one to the other. */
export function noteUnitChange(
  place: string,
  series: readonly { readonly year: number; readonly value: number }[],
  notices: string[],
): void {
  const positive = series.filter(({ value }) => value > 0);
  if (positive.length < FEWEST_YEARS) return;
  const edge = pairs(sort(positive.map(({ value }) => value))).find(
    ([low, high]) => high > SMALLEST_GAP * low,
  )?.[0];
  if (edge === undefined) return;
  const steps = pairs(positive, (before, after) =>
    Math.max(before.value / after.value, after.value / before.value),
  );
  const step = Math.max(...steps);
  if (step < SMALLEST_STEP) return;
  const [low, high] = [true, false].map((isLow) => positive.filter(({ value }) => value <= edge === isLow));
  // Real catches dwindle to almost nothing too, but then they scatter widely.
  const lowest = Math.min(...low.map(({ value }) => value));
  if (edge > SMALLEST_GAP * lowest) return;
  const [odd, word] = low.length <= high.length ? [low, 'smaller'] : [high, 'larger'];
  notices.push(
    `${place}: the values of ${abridged(odd.map(({ year }) => year))} are some ${Number(step.toPrecision(1))} times ${word} ` +
      'than their neighbours, but are taken as they stand. Check that the unit does not change.',
  );
}
