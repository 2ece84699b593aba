export type CatchUnit = 't' | 'kg' | 'numbers';
export type IndexUnit = 'mass' | 'numbers';

/** When and where something was observed. Without a month it covers the year; without a zone, the stock. */
export interface Occasion {
  readonly year: number;
  /** Calendar month, 1 to 12. */
  readonly month?: number;
  readonly zone?: string;
}

export interface CatchRecord extends Occasion {
  readonly fleet: string;
  /** Null when the catch is unknown, which is not zero. */
  readonly catch: number | null;
  readonly unit?: CatchUnit;
  readonly cv?: number;
}

export interface IndexRecord extends Occasion {
  readonly index: string;
  /** Above zero. A missing value has no record. */
  readonly value: number;
  readonly cv?: number;
  readonly unit?: IndexUnit;
}

/** One sample of ages or lengths. */
export interface Composition extends Occasion {
  /** A fleet or a survey. */
  readonly fleet: string;
  /** Ages, or lower edges of length classes in cm: ascending, and the same for every sample of a table. */
  readonly classes: readonly number[];
  readonly counts: readonly number[];
}

export interface EffortRecord extends Occasion {
  readonly fleet: string;
  /** In the fleet's own unit. Null when it is unknown, which is not zero. */
  readonly effort: number | null;
  readonly cv?: number;
}

/** Fish of one length, in one month. Where there were none, there is no record. */
export interface MeasuredFish extends Occasion {
  readonly month: number;
  /** In cm: the lower edge of a class of this `width`, or without one the length as measured. */
  readonly length: number;
  readonly width?: number;
  /** A whole number above zero. */
  readonly count: number;
}

/** A group is released at the start of one month, in any number of zones. */
export interface TagRelease extends MeasuredFish {
  readonly event: 'release';
  readonly group: string;
  /** The fleet that did the tagging, if that is known. */
  readonly fleet?: string;
  /** How long the group's returns were recorded, counting this month. Without it, to the end of the data. */
  readonly monthsFollowed?: number;
}

/** Tagged fish that were caught and reported, by their length when caught. */
export interface TagReturn extends MeasuredFish {
  readonly event: 'return';
  readonly group: string;
  readonly fleet: string;
}

export type TagRecord = TagRelease | TagReturn;

export interface OtolithRecord extends MeasuredFish {
  readonly fleet: string;
  /** In years since birth, with its fraction. */
  readonly age: number;
  /** The fish are of this age or older. */
  readonly plusGroup?: true;
}

/** All that an estimator sees. Real and simulated data are this one type. */
export interface DataSet {
  readonly catch?: readonly CatchRecord[];
  readonly index?: readonly IndexRecord[];
  readonly ages?: readonly Composition[];
  readonly lengths?: readonly Composition[];
  readonly effort?: readonly EffortRecord[];
  readonly tags?: readonly TagRecord[];
  readonly otoliths?: readonly OtolithRecord[];
}

export type TableName = keyof DataSet;

/** The names given to the one fleet, or the one index, of a table that names none. */
export const UNNAMED_FLEET = 'all';
export const UNNAMED_INDEX = 'cpue';

/** The shape of the data that a scenario will yield, known before anything is simulated. */
export interface DataOutline {
  readonly tables: readonly TableName[];
  readonly years: readonly [first: number, last: number];
  readonly catchUnit: CatchUnit;
  readonly monthlyCatch: boolean;
  readonly indices: readonly {
    readonly name: string;
    readonly unit: IndexUnit;
    readonly monthly: boolean;
    /** Its records name their zone, whether there is one or several. */
    readonly byZone: boolean;
  }[];
}
