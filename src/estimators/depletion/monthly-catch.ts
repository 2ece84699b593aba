import { KG_PER_TONNE } from '../../biology/growth.js';
import type { CatchRecord, CatchUnit } from '../../data/data-set.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { isDated, timeOf, type Dated } from './calendar.js';
import type { MassIn } from './mean-mass.js';

/** All fleets and zones together. */
export interface MonthlyCatch extends Dated {
  readonly numbers: number;
  /** In the table's unit, or in numbers if it has several. */
  readonly reported: number;
}

export type DatedCatch = CatchRecord & Dated & { readonly unit: CatchUnit };

/** The records, each with a month and a unit. */
export function datedCatches(records: readonly CatchRecord[], catchUnit?: CatchUnit): DatedCatch[] {
  return records.map((record) => {
    const { fleet, year, unit = catchUnit } = record;
    if (!isDated(record)) {
      throw new InputError(
        `catch: fleet ${quote(fleet)} has no month in ${year}; expected the catch by month ` +
          '(in a study, observation.catch.monthly: true).',
      );
    }
    if (unit === undefined)
      throw settingError(['catchUnit'], 'missing, and the catch has no unit; expected t, kg or numbers');
    if (catchUnit !== undefined && unit !== catchUnit)
      throw settingError(['catchUnit'], `is ${catchUnit}, but fleet ${quote(fleet)} has ${unit} in ${year}`);
    return { year, month: record.month, zone: record.zone, fleet, catch: record.catch, unit };
  });
}

/** The months whose whole catch is known. One unknown part makes a month's total unknown. */
export function monthlyCatches(
  records: readonly DatedCatch[],
  massIn: MassIn,
  notices: string[],
): MonthlyCatch[] {
  const isMixed = records.some(({ unit }) => unit !== records[0].unit);
  if (isMixed) notices.push('The catch has several units, so its residuals are in numbers.');
  const totals = new Map<number, Dated & { numbers: number; reported: number }>();
  const fleetTimes = new Map<string, Set<number>>();
  for (const record of records) {
    const { year, month, fleet, zone } = record;
    const time = timeOf(record);
    const total = totals.get(time) ?? { year, month, numbers: 0, reported: 0 };
    const numbers = inNumbers(record, massIn);
    total.numbers += numbers;
    total.reported += isMixed ? numbers : (record.catch ?? NaN);
    totals.set(time, total);
    const source = zone === undefined ? quote(fleet) : `${quote(fleet)} in zone ${quote(zone)}`;
    fleetTimes.set(source, (fleetTimes.get(source) ?? new Set<number>()).add(time));
  }
  for (const [source, times] of fleetTimes) {
    if (times.size < totals.size)
      notices.push(
        `Fleet ${source} has no row in some months that others have; its catch there is taken as 0.`,
      );
  }
  return [...totals.values()].filter(({ numbers }) => !Number.isNaN(numbers));
}

function inNumbers({ catch: caught, unit, month }: DatedCatch, massIn: MassIn): number {
  if (caught === null) return NaN;
  if (unit === 'numbers' || caught === 0) return caught;
  return (unit === 't' ? KG_PER_TONNE * caught : caught) / massIn(month);
}
