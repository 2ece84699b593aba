// The indices as terms of the objective: what each sees, its values and their weights.
import { bisectRight, group, range } from 'd3-array';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { curveByCell, type Biology } from './biology.js';
import type { IndexValues } from './index-definitions.js';
import { informationFactor, whiteningOf } from './information.js';
import { diagonal, type SparseMatrix } from './residuals.js';
import type { IndexSettings } from './settings.js';

/** A run of values that share one selectivity and one catchability. */
export interface TunedSeries extends IndexValues {
  /** The years for which it stands. */
  readonly covers: (year: number) => boolean;
  /** Its catchability, counted within its tuning. */
  readonly catchability: number;
  /** A known selectivity by cell, on top of that by class. */
  readonly byCell?: Float64Array;
  /** S by class, or the catches by year (counted from the first) that imply it. */
  readonly byClass: Float64Array | Map<number, Float64Array>;
}

export interface Tuning {
  readonly name: string;
  readonly series: readonly TunedSeries[];
  /** Over the values of each series in turn. */
  readonly whitening: SparseMatrix;
}

export interface TuningContext {
  readonly biology: Biology;
  readonly valuesOf: (index: string, definition: IndexSettings) => IndexValues[];
  /** A fleet's catch by class in each of these years in which it was sampled. */
  readonly catchesOf: (fleet: string, years: readonly number[]) => Map<number, Float64Array>;
  readonly notices: string[];
}

export function tuningsOf(name: string, definition: IndexSettings, context: TuningContext): Tuning[] {
  if (definition.sizes) return [ratesBySize(name, definition, context)];
  const { biology, valuesOf, catchesOf, notices } = context;
  const { lengths = [0, Infinity], selectivity, fleet, breaks = [] } = definition;
  const byCell = selectivity && curveByCell(selectivity, biology.grid, biology.ages);
  return valuesOf(name, definition).flatMap((whole) => {
    const eras = group(range(whole.years.length), (i) => bisectRight(breaks, whole.years[i]));
    return [...eras].flatMap(([era, positions]) => {
      const [years, values, sds] = [whole.years, whole.values, whole.sds].map((all) =>
        positions.map((i) => all[i]),
      );
      if (years.length === 1) {
        notices.push(
          `Index ${quote(whole.name)} has a value with a catchability to itself, in ${years[0]}; it is left out.`,
        );
        return [];
      }
      const byClass = fleet === undefined ? classesWithin(name, lengths, context) : catchesOf(fleet, years);
      if (byClass instanceof Map && byClass.size === 0) {
        throw new InputError(
          `lengths: index ${quote(name)} needs a sample of ${quote(fleet ?? '')} in one of its years, ${years[0]} to ${years[years.length - 1]}.`,
        );
      }
      const covers = (year: number): boolean => bisectRight(breaks, year) === era;
      const series = { ...whole, years, values, sds, covers, catchability: 0, byCell, byClass };
      return [{ name: whole.name, series: [series], whitening: diagonal(sds.map((sd) => 1 / sd)) }];
    });
  });
}

function ratesBySize(name: string, definition: IndexSettings, context: TuningContext): Tuning {
  const { sizes = {}, information, catchability } = definition;
  const series = Object.entries(sizes).map(([index, lengths], size): TunedSeries => {
    const [values, ...otherZones] = context.valuesOf(index, definition);
    if (otherZones.length > 0)
      throw new InputError(`index: ${quote(index)} is a rate by size, so it cannot be by zone.`);
    if (values.years.length === 0)
      throw new InputError(`index: ${quote(index)} has no value in the years of the catch.`);
    const byClass = classesWithin(index, lengths, context);
    return { ...values, covers: () => true, catchability: catchability === 'common' ? 0 : size, byClass };
  });
  const observed = series.flatMap(({ years }, size) => years.map((year) => ({ year, series: size })));
  const whitening = information
    ? whiteningOf(informationFactor(information, definition), definition, observed)
    : diagonal(series.flatMap(({ sds }) => sds.map((sd) => 1 / sd)));
  return { name, series, whitening };
}

/** 1 for each class whose lower edge is in the range. That of class 0 counts as 0. */
function classesWithin(
  index: string,
  [from, below]: readonly [number, number],
  { biology, notices }: TuningContext,
): Float64Array {
  const { edges } = biology;
  const chosen = Float64Array.from([0, ...edges], (edge) => Number(edge >= from && edge < below));
  const last = edges[edges.length - 1];
  if (!chosen.includes(1))
    throw settingError(
      [],
      `no class starts from ${from} to below ${below} cm; their lower edges run from ${edges[0]} to ${last}`,
    );
  if ((from > 0 && !edges.includes(from)) || (below <= last && !edges.includes(below)))
    notices.push(
      `The lengths of index ${quote(index)} are not edges of classes; it sees the classes that start within them.`,
    );
  return chosen;
}
