/** The recursion made linear: next year's change is `slopes` times this year's, less `takes` times that in 1/K. */
export interface LinearPath {
  readonly slopes: Float64Array;
  readonly takes: Float64Array;
  /** Added to next year's change. */
  readonly pushes: Float64Array;
  /** Working space, one longer than the others. */
  readonly responses: Float64Array;
}

/**
 * Fills in `changes`, given its first element and the one at `anchorYear`, and returns the change in 1/K that joins
 * them. The unstable years before the anchor are run backwards, where errors shrink instead of growing.
 */
export function solveChanges(
  { slopes, takes, pushes, responses }: LinearPath,
  anchorYear: number,
  changes: Float64Array,
): number {
  const junction = junctionOf(slopes, anchorYear);
  responses[0] = responses[anchorYear] = 0;
  for (let year = 0; year < junction; year++) {
    changes[year + 1] = slopes[year] * changes[year] + pushes[year];
    responses[year + 1] = slopes[year] * responses[year] - takes[year];
  }
  for (let year = anchorYear - 1; year > junction; year--) {
    changes[year] = (changes[year + 1] - pushes[year]) / slopes[year];
    responses[year] = (responses[year + 1] + takes[year]) / slopes[year];
  }
  const mismatch = slopes[junction] * changes[junction] + pushes[junction] - changes[junction + 1];
  const change =
    mismatch / (responses[junction + 1] + takes[junction] - slopes[junction] * responses[junction]);
  for (let year = 1; year < anchorYear; year++) changes[year] += change * responses[year];
  for (let year = anchorYear; year < slopes.length; year++) {
    changes[year + 1] = slopes[year] * changes[year] + pushes[year] - takes[year] * change;
  }
  return change;
}

/** The year whose error would have grown most by the anchor. */
function junctionOf(slopes: Float64Array, anchorYear: number): number {
  let junction = 0;
  let growth = 1;
  for (let year = 1; year < anchorYear; year++) {
    growth *= Math.abs(slopes[year]);
    if (growth > 1) continue;
    junction = year;
    growth = 1;
  }
  return junction;
}
