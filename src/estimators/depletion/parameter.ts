/** A free parameter, on the scale of the search. */
export interface Parameter {
  readonly name: string;
  readonly start: number;
  readonly lower: number;
  readonly upper: number;
  /** What it suggests when the parameter runs to a bound, or is left undetermined. */
  readonly meaning: string;
}

export function unbounded(name: string, start: number): Parameter {
  const meaning = 'the index does not fix the size of the stock';
  return { name, start, lower: -Infinity, upper: Infinity, meaning };
}
