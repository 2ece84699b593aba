import { groups, max, sum as total } from 'd3-array';
import type { OtolithRecord } from '../../data/data-set.js';
import type { Variable } from '../../numerics/tape.js';
import { add, subtract } from '../../numerics/tape-arithmetic.js';
import { gather } from '../../numerics/tape-arrays.js';
import { InputError } from '../../settings/input-error.js';
import type { Context } from './context.js';
import { checkZone } from './effort.js';
import { type Growth, growthRates } from './growth.js';
import { zoneOf } from './layout.js';
import { joined, scaled } from './operations.js';
import type { Rates } from './rates.js';
import { normalConstant, normalSum, seriesName, type Term } from './term.js';

const FEWEST_STEPS = 16;

/** The sum of nl(length - the length at that age in the zone of capture, s). A class stands at its middle. */
export function gaussianOtoliths(
  context: Context,
  records: readonly OtolithRecord[],
  { growth }: Rates,
): Term {
  const { tape, settings, layout, notices } = context;
  const { sd = (layout.top - layout.grid.from) / 20 } = settings.otoliths ?? {};
  if (settings.otoliths?.sd === undefined) notices.add(`Otoliths have an SD of length at age of ${sd} cm.`);
  notices.add('The Gaussian otolith term is biased where sampling selects by size; age-given-length is not.');
  const aged = records.filter(({ plusGroup }) => !plusGroup);
  if (aged.length < records.length)
    notices.add('Otoliths of a plus group have no one age, and are left out.');
  const byZone = groups(aged, (record) => growthZone(context, record));
  const fish = byZone.flatMap(([, own]) => own);
  const predicted = joined(
    tape,
    byZone.map(([zone, own]) => {
      const ages = [...new Set(own.map(({ age }) => age))];
      const positions = new Map(ages.map((age, position) => [age, position]));
      return gather(
        tape,
        lengthsAt(context, growth[zone], ages),
        own.map(({ age }) => positions.get(age) ?? 0),
      );
    }),
  );
  const observed = fish.map(({ length, width = 0 }) => length + width / 2);
  const errors = subtract(tape, tape.constant(observed), predicted);
  const standardised = scaled(
    tape,
    errors,
    fish.map(({ count }) => Math.sqrt(count) / sd),
  );
  return {
    value: normalSum(tape, standardised, total(fish, ({ count }) => count) * normalConstant(sd)),
    signals: [standardised],
    residuals: () =>
      fish.map((record, row) => ({
        table: 'otoliths',
        name: seriesName(record),
        year: record.year,
        month: record.month,
        class: record.age,
        observed: observed[row],
        predicted: predicted.value[row],
        residual: errors.value[row] / sd,
      })),
  };
}

function growthZone({ layout, settings }: Context, { zone }: OtolithRecord): number {
  if (zone !== undefined) {
    checkZone(zone, layout);
    return zoneOf(layout, zone);
  }
  if (layout.zones.length > 1 && Object.values(settings.zones ?? {}).some(({ growth }) => growth))
    throw new InputError('growth differs by zone, so the Gaussian term needs the zone of each otolith');
  return 0;
}

/** Solves dl/da = gamma from birth by the classical Runge-Kutta method, for every age at once. */
function lengthsAt({ tape, layout }: Context, growth: Growth, ages: readonly number[]): Variable {
  const steps = Math.max(FEWEST_STEPS, Math.ceil(2 * growth.k.range[1] * (max(ages) ?? 0)));
  const advance = (from: Variable, rate: Variable, share: number): Variable =>
    add(
      tape,
      from,
      scaled(
        tape,
        rate,
        ages.map((age) => (share * age) / steps),
      ),
    );
  let lengths = tape.constant(ages.map(() => layout.grid.from));
  for (let step = 0; step < steps; step++) {
    const first = growthRates(tape, growth, lengths);
    const second = growthRates(tape, growth, advance(lengths, first, 1 / 2));
    const third = growthRates(tape, growth, advance(lengths, second, 1 / 2));
    const fourth = growthRates(tape, growth, advance(lengths, third, 1));
    lengths = advance(advance(lengths, add(tape, first, fourth), 1 / 6), add(tape, second, third), 1 / 3);
  }
  return lengths;
}
