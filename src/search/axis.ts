/** One setting's plausible range, in whole steps from its base value, so that shrinking towards 0 nears the base. */
export interface Axis {
  readonly path: string;
  readonly base: number;
  readonly range: readonly [number, number];
  readonly lowest: number;
  readonly highest: number;
  valueAt(level: number): number;
}

/** A level for each axis. */
export type Levels = readonly number[];

const STEPS = 20;

export function axisOf(path: string, base: number, range: readonly [number, number], isWhole: boolean): Axis {
  const [below, above] = [base - range[0], range[1] - base];
  const stepsOver = (span: number): number => (isWhole ? Math.min(STEPS, span) : STEPS * Math.sign(span));
  const [lowest, highest] = [0 - stepsOver(below), stepsOver(above)];
  return {
    path,
    base,
    range,
    lowest,
    highest,
    valueAt(level) {
      if (level === 0) return base;
      const value = base + (level < 0 ? (-below * level) / lowest : (above * level) / highest);
      return isWhole ? Math.round(value) : Math.min(range[1], Math.max(range[0], Number(value.toFixed(12))));
    },
  };
}

/** The base scenario, but for the levels given by axis. */
export function levelsWith(axes: readonly Axis[], given: Readonly<Record<number, number>> = {}): number[] {
  return axes.map((_, axis) => given[axis] ?? 0);
}
