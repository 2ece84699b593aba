import type { Curve } from './curve.js';
import type { View } from './observations.js';

/** For each view, the run of ages from the first to the last that it selects. */
export interface Spans {
  readonly count: number;
  /** Where each run starts in an array by year and age. */
  readonly cells: Int32Array;
  /** Where it starts in the array by curve and age. */
  readonly selected: Int32Array;
  readonly lengths: Int32Array;
  /** The views' weights along every run in turn. */
  readonly weights: Float64Array;
}

export function spansOf(views: readonly View[], curves: readonly Curve[]): Spans {
  const ageCount = curves[0].base.length;
  const firsts = curves.map(({ base }) =>
    Math.max(
      0,
      base.findIndex((value) => value > 0),
    ),
  );
  const ends = curves.map(({ base }) => base.findLastIndex((value) => value > 0) + 1);
  const count = views.length;
  const [cells, selected, lengths] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  const along: number[] = [];
  views.forEach(({ year, curve, weights }, i) => {
    cells[i] = year * ageCount + firsts[curve];
    selected[i] = curve * ageCount + firsts[curve];
    lengths[i] = ends[curve] - firsts[curve];
    for (let age = firsts[curve]; age < ends[curve]; age++) along.push(weights ? weights[age] : 1);
  });
  return { count, cells, selected, lengths, weights: new Float64Array(along) };
}
