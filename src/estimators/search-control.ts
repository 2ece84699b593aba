import type { Bounds } from '../numerics/bounds.js';
import { quote } from '../settings/short-text.js';

/** How a diagnostic or a closed loop steers a search. Parameters go by the names of `Assessment.parameters`. */
export interface SearchControl {
  /** An earlier fit's parameters. Any that it lacks start from the data as usual. */
  readonly start?: ReadonlyMap<string, number>;
  /** Gives an offset for each starting value. The search must then start there, without a scan. */
  readonly jitter?: () => number;
  /** Holds one parameter at a value, which is no bound hit. */
  readonly fixed?: { readonly parameter: string; readonly value: number };
}

export interface SearchStart {
  readonly start: Float64Array;
  readonly bounds: Bounds;
}

/** The start and bounds under a control. A fixed parameter has both of its bounds at its value. */
export function controlled(
  names: readonly string[],
  usual: SearchStart,
  { start, jitter, fixed }: SearchControl = {},
): SearchStart {
  const [lower, upper] = [usual.bounds.lower, usual.bounds.upper].map((ends) => new Float64Array(ends));
  if (fixed) {
    const position = names.indexOf(fixed.parameter);
    if (position < 0) throw new Error(`no parameter is called ${quote(fixed.parameter)}`);
    lower[position] = upper[position] = fixed.value;
  }
  return {
    bounds: { lower, upper },
    start: usual.start.map((value, position) =>
      Math.min(
        upper[position],
        Math.max(lower[position], (start?.get(names[position]) ?? value) + (jitter?.() ?? 0)),
      ),
    ),
  };
}
