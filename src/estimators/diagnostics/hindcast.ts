import type { IndexRecord } from '../../data/data-set.js';
import { dataUpTo, fittedYears, seasonOf } from './fitted-years.js';
import { outcomeOf, refit, type Outcome, type Subject, type Unavailable } from './subject.js';

export interface Prediction {
  /** The index's name, or `index:zone`. */
  readonly index: string;
  readonly year: number;
  readonly month?: number;
  readonly observed: number;
  readonly predicted: number;
  /** The latest earlier value of the same month. */
  readonly naive: number;
}

export interface Mase {
  readonly index: string;
  /** Null without predictions, or when the naive forecast is exact. */
  readonly mase: number | null;
  readonly predictions: number;
}

export interface Hindcast {
  /** A fit for each year whose index values were withheld. */
  readonly fits: readonly (Outcome & { readonly year: number })[];
  /** From the fits that converged. */
  readonly predictions: readonly Prediction[];
  readonly mase: readonly Mase[];
}

/** Predicts the index values of each of the last years from the data up to that year, less those values. */
export function hindcast(subject: Subject, count: number): Hindcast | Unavailable {
  const { estimator, data, fit } = subject;
  if (fit.status !== 'converged') return { unavailable: 'There is no converged fit to test.' };
  const records = data.index ?? [];
  const yearOf = (record: IndexRecord): number => seasonOf(record, fit.firstMonth);
  const observedYears = new Set(records.map(yearOf));
  const years = fittedYears(subject)
    .filter((year) => observedYears.has(year))
    .slice(1)
    .slice(-count);
  if (years.length === 0) return { unavailable: 'It needs index values in two or more years.' };

  const trials = years.map((year) => {
    const withheld = records.filter((record) => yearOf(record) === year);
    const earlier = records.filter((record) => yearOf(record) < year);
    const known = { ...dataUpTo(data, year, fit.firstMonth), index: earlier };
    // A start from the full fit would carry the withheld values into anything that the rest leaves undetermined.
    return { year, withheld, earlier, result: refit({ ...subject, data: known }, { withheld }) };
  });
  const converged = trials.filter(({ result }) => result.status === 'converged');
  const predictsNothing = converged.every(({ result }) => !result.predictions?.some(isUsable));
  if (converged.length > 0 && predictsNothing)
    return { unavailable: `${estimator.type} gives no prediction for a year without index values.` };

  const predictions = converged.flatMap(({ withheld, earlier, result }) =>
    withheld.flatMap((record, i): Prediction[] => {
      const [predicted, naive] = [result.predictions?.at(i), latestLike(record, earlier)];
      if (!isUsable(predicted) || naive === undefined) return [];
      const { year, month, value: observed } = record;
      return [{ index: nameOf(record), year, month, observed, predicted, naive }];
    }),
  );
  return {
    fits: trials.map(({ year, result }) => ({ year, ...outcomeOf(result) })),
    predictions,
    mase: [...new Set(records.map(nameOf))].map((index) => maseOf(index, predictions)),
  };
}

function isUsable(prediction: number | null | undefined): prediction is number {
  return typeof prediction === 'number' && prediction > 0 && prediction < Infinity;
}

function nameOf({ index, zone }: IndexRecord): string {
  return zone === undefined ? index : `${index}:${zone}`;
}

function latestLike(
  { index, zone, month }: IndexRecord,
  earlier: readonly IndexRecord[],
): number | undefined {
  return earlier
    .filter((other) => other.index === index && other.zone === zone && other.month === month)
    .sort((a, b) => a.year - b.year)
    .at(-1)?.value;
}

/** Mean absolute log error, over that of the naive forecast of the same values. */
function maseOf(index: string, all: readonly Prediction[]): Mase {
  const own = all.filter((prediction) => prediction.index === index);
  const [error, naiveError] = (['predicted', 'naive'] as const).map((forecast) =>
    own.reduce((total, row) => total + Math.abs(Math.log(row.observed / row[forecast])), 0),
  );
  return { index, mase: naiveError > 0 ? error / naiveError : null, predictions: own.length };
}
