import { log } from '../../numerics/tape-arithmetic.js';
import { gather } from '../../numerics/tape-arrays.js';
import type { Tape, Variable } from '../../numerics/tape.js';
import { settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { afterCatch, selected, weightedByClass } from './abundance.js';
import type { Biology } from './biology.js';
import type { FitData } from './fit-data.js';
import { fleetSelectivity } from './fleet-selectivity.js';
import type { Projection } from './projection.js';
import { standardisedResiduals, type Residuals } from './residuals.js';
import type { TunedSeries, Tuning } from './tuning.js';
import type { Survival } from './year-step.js';

type View = Pick<TunedSeries, 'name' | 'timing' | 'unit' | 'byCell'>;

export interface TuningTerm extends Residuals {
  readonly tuning: Tuning;
  /** P in every year, for each series. */
  readonly abundance: readonly Variable[];
}

/** What one fish at the start of the year adds to an index, before any catch. Mass changes evenly through the year. */
export function viewWeights(
  { name, timing, unit, byCell }: View,
  { catchMass, mass = catchMass }: Biology,
  { mortality }: Survival,
): Float64Array {
  const survivors = mortality.map((rate, cell) => Math.exp(-timing * rate) * (byCell?.[cell] ?? 1));
  if (unit === 'numbers') return survivors;
  if (!mass || !catchMass)
    throw settingError(['mass'], `missing; it is needed since index ${quote(name)} is in mass`);
  return survivors.map(
    (share, cell) => share * Math.max(0, mass[cell] + 2 * timing * (catchMass[cell] - mass[cell])),
  );
}

/** Records each index's residuals ln I - ln q P, with q at its best value. */
export function recordTunings(
  tape: Tape,
  { biology, years, tunings }: FitData,
  { numbers, available, harvest }: Projection,
): TuningTerm[] {
  const shared = new Map([['0.5 numbers', afterCatch(tape, available, harvest, 0.5)]]);
  const abundanceOf = (view: View): Variable => {
    const key = `${view.timing} ${view.unit}${view.byCell ? ` ${view.name}` : ''}`;
    let abundance = shared.get(key);
    if (abundance) return abundance;
    const distinct = new Map(
      [...new Set(years.map(biology.survivalIn))].map((survival) => [
        survival,
        viewWeights(view, biology, survival),
      ]),
    );
    const weights = years.flatMap((year) => distinct.get(biology.survivalIn(year)) ?? []);
    abundance = afterCatch(tape, weightedByClass(tape, biology.grid, numbers, weights), harvest, view.timing);
    shared.set(key, abundance);
    return abundance;
  };
  const selectivityOf = ({ name, byClass }: TunedSeries): Variable =>
    byClass instanceof Map
      ? fleetSelectivity(tape, abundanceOf({ name, timing: 0.5, unit: 'numbers' }), byClass)
      : tape.constant(byClass);

  return tunings.map((tuning) => {
    const { series, whitening } = tuning;
    const abundance = series.map((one) => selected(tape, selectivityOf(one), abundanceOf(one)));
    const positions = series.flatMap((one, k) => one.years.map((year) => k * years.length + year - years[0]));
    const catchabilities = series.flatMap((one) => one.years.map(() => one.catchability));
    const residuals = standardisedResiduals(
      tape,
      log(tape, gather(tape, joined(tape, abundance), positions)),
      {
        observed: series.flatMap(({ values }) => values.map(Math.log)),
        whitening,
        effects: [...new Set(catchabilities)].map((own) =>
          catchabilities.map((other) => Number(other === own)),
        ),
      },
    );
    return { ...residuals, tuning, abundance };
  });
}

/** Arrays of one length, end to end. */
function joined(tape: Tape, parts: readonly Variable[]): Variable {
  if (parts.length === 1) return parts[0];
  const { length } = parts[0].value;
  return tape.record([parts.length * length], ({ value, adjoint }) => ({
    forward() {
      for (let k = 0; k < parts.length; k++) value.set(parts[k].value, k * length);
    },
    backward() {
      for (let k = 0; k < parts.length; k++)
        for (let i = 0; i < length; i++) parts[k].adjoint[i] += adjoint[k * length + i];
    },
  }))[0];
}
