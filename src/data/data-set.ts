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

/** All that an estimator sees. Real and simulated data are this one type. */
export interface DataSet {
  readonly catch?: readonly CatchRecord[];
  readonly index?: readonly IndexRecord[];
  readonly ages?: readonly Composition[];
  readonly lengths?: readonly Composition[];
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
  readonly indices: readonly {
    readonly name: string;
    readonly unit: IndexUnit;
    readonly monthly: boolean;
    readonly byZone: boolean;
  }[];
}
