import { sum } from 'd3-array';
import { KG_PER_TONNE } from '../../biology/growth.js';
import type { CatchRecord, CatchUnit } from '../../data/data-set.js';
import { logSdOf } from '../../numerics/random-streams.js';
import type { Variable } from '../../numerics/tape.js';
import { log, subtract } from '../../numerics/tape-arithmetic.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import type { Context } from './context.js';
import { describeRecord, type Stratum } from './effort.js';
import { catchTotals } from './fishing.js';
import { scaled } from './operations.js';
import type { Population } from './population.js';
import type { Rates } from './rates.js';
import { normalConstant, normalSum, seriesName, type Term } from './term.js';

export interface FittedCatch {
  readonly record: CatchRecord;
  readonly observed: number;
  readonly sd: number;
  readonly strata: readonly Stratum[];
}

export interface CatchTerm extends Term {
  readonly catches: readonly FittedCatch[];
  readonly predicted: Variable;
}

export const USUAL_CATCH_SD = 0.1;

/** The sum of nl(ln Cobs - ln Cpred, s) + ln Cobs, over the totals that the table gives. */
export function catchTerm(
  context: Context,
  records: readonly CatchRecord[],
  { mass }: Rates,
  population: Population,
): CatchTerm {
  const { tape, effort, notices } = context;
  const catches = records.flatMap((record) => fittedCatch(context, record) ?? []);
  if (catches.length === 0) throw new InputError('fasst needs some catch above zero');
  const fitted = new Set(catches.flatMap(({ strata }) => strata));
  if (effort.byTime.flat().some((stratum) => !fitted.has(stratum)))
    notices.add(
      'Some effort has a catch that is zero or missing. That catch is not fitted, but the effort still fishes.',
    );
  const weights: Record<CatchUnit, Float64Array> = {
    t: mass.value,
    kg: mass.value.map((tonnes) => KG_PER_TONNE * tonnes),
    numbers: mass.value.map(() => 1),
  };
  const predicted = catchTotals(
    tape,
    catches.map(({ record, strata }) => ({
      hauls: strata.map(population.haulOf),
      cells: { first: 0, weights: weights[unitOf(context, record)] },
    })),
  );
  const errors = subtract(
    tape,
    tape.constant(catches.map(({ observed }) => Math.log(observed))),
    log(tape, predicted),
  );
  const standardised = scaled(
    tape,
    errors,
    catches.map(({ sd }) => 1 / sd),
  );
  return {
    value: normalSum(
      tape,
      standardised,
      sum(catches, ({ observed, sd }) => normalConstant(sd) + Math.log(observed)),
    ),
    signals: [standardised],
    catches,
    predicted,
    residuals: () =>
      catches.map(({ record, observed }, row) => ({
        table: 'catch',
        name: seriesName(record),
        year: record.year,
        month: record.month,
        observed,
        predicted: predicted.value[row],
        residual: standardised.value[row],
      })),
  };
}

function fittedCatch({ settings, effort, notices }: Context, record: CatchRecord): FittedCatch | undefined {
  const { catch: observed, fleet, cv } = record;
  const strata = effort.strataOf(record);
  if (!observed) return undefined;
  if (strata.length === 0) throw new InputError(`${describeRecord(record)} has catch but no effort`);
  const written = settings.fleets?.[fleet]?.catchSd;
  if (written === undefined && !cv)
    notices.add(`Catches of ${quote(fleet)} without a cv have a log SD of ${USUAL_CATCH_SD}.`);
  return { record, observed, strata, sd: written ?? (cv ? logSdOf(cv) : USUAL_CATCH_SD) };
}

function unitOf({ settings: { catchUnit } }: Context, { unit = catchUnit }: CatchRecord): CatchUnit {
  if (unit === undefined)
    throw settingError(['catchUnit'], 'missing; the catch has no unit column, so expected t, kg or numbers');
  if (unit !== (catchUnit ?? unit)) throw settingError(['catchUnit'], `the catch table says ${unit}`);
  return unit;
}
