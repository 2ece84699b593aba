import { range, sum } from 'd3-array';
import { dot } from '../../numerics/vectors.js';
import type { Field } from '../../transport/stepper.js';
import type { Catch, Fish, Stratum, TagGroup, TrueYear, View } from '../operating-model.js';
import { calendarAge, type Layout } from './layout.js';
import { byCell, product } from './length-curves.js';
import type { Passage } from './passage.js';
import type { Rates } from './rates.js';
import { tagGroup } from './tag-group.js';

/** One zone's fish in one month, with the weight that they carry in a sum. Months count from 0. */
interface Part {
  readonly month: number;
  readonly zone: number;
  readonly weight: number;
  /** Those at the month's start (or, for 12, the year's end), rather than its mean. */
  readonly isInstant?: boolean;
}

/** What the fleets caught and what a gear would see, in the year that `passage` holds. */
export class FasstYear implements TrueYear {
  constructor(
    readonly year: number,
    readonly layout: Layout,
    readonly rates: Rates,
    private readonly efforts: Float64Array,
    readonly passage: Passage,
    /** The passage that has ages, if any has. */
    private readonly aged: Passage,
    /** The one with the finest age classes. */
    private readonly finest: Passage,
  ) {}

  effort(fleet: number, { month, zone }: Stratum): number {
    const { monthShares, zoneShares } = this.rates.fleets[fleet];
    return (
      this.efforts[fleet] *
      (month === undefined ? 1 : monthShares[month - 1]) *
      (zone === undefined ? 1 : zoneShares[zone])
    );
  }

  caught(fleet: number, stratum: Stratum): Catch {
    const { selectivity } = this.rates.fleets[fleet];
    const parts = this.partsOf(
      stratum,
      (month, zone) => this.passage.intensity[fleet][month * this.layout.zones.length + zone],
    );
    const { meanByClass, population } = this.finest;
    return {
      ...this.fishIn(parts, selectivity),
      atExactAgeAndLength: () =>
        range(population.classes.count).map((ageClass) =>
          toSample(sumOver(parts, selectivity, ({ month }) => meanByClass[month][ageClass])),
        ),
    };
  }

  seen(view: View, stratum: Stratum): Fish {
    const { gear } = view;
    const selectivity =
      typeof gear === 'number' ? this.rates.fleets[gear].selectivity : byCell(gear, this.layout.grid);
    return this.fishIn(this.viewedParts(view, stratum), selectivity);
  }

  /** The fleet's catch over its effort, as a multiple of what it sees. So it holds the bias of pooling by effort. */
  catchability(view: View, stratum: Stratum, unit: 'mass' | 'numbers'): number {
    if (typeof view.gear !== 'number') return 1;
    const { selectivity, catchability, monthShares, zoneShares } = this.rates.fleets[view.gear];
    const weights = product(selectivity, unit === 'mass' ? this.rates.mass : undefined);
    const byEffort = view.pooling !== 'area';
    const overMonths = stratum.month === undefined && view.timing === 'mean';
    let [rate, seen] = [0, 0];
    for (const part of this.viewedParts(view, stratum)) {
      const month = Math.min(11, part.month);
      const available = part.weight * dot(this.fieldOf(part)[part.zone], weights);
      const emphasis = byEffort
        ? (overMonths ? 12 * monthShares[month] : 1) *
          (stratum.zone === undefined ? zoneShares[part.zone] : 1)
        : 1;
      rate += emphasis * catchability[month * zoneShares.length + part.zone] * available;
      seen += available;
    }
    return seen > 0 ? rate / seen : 0;
  }

  tag(released: readonly Float64Array[]): TagGroup {
    return tagGroup(this.layout, released);
  }

  private partsOf({ month, zone }: Stratum, weightOf: (month: number, zone: number) => number): Part[] {
    const zones = zone === undefined ? range(this.layout.zones.length) : [zone];
    return (month === undefined ? range(12) : [month - 1])
      .flatMap((when) => zones.map((where) => ({ month: when, zone: where, weight: weightOf(when, where) })))
      .filter(({ weight }) => weight > 0);
  }

  /** A fleet sees only the zones in which it fishes. Within a month, numbers are interpolated linearly. */
  private viewedParts({ gear, timing }: View, stratum: Stratum): Part[] {
    const reach = (zone: number): number =>
      typeof gear === 'number' ? Math.sign(this.rates.fleets[gear].zoneShares[zone]) : 1;
    const [first, count] = stratum.month === undefined ? [0, 12] : [stratum.month - 1, 1];
    if (timing === 'mean') return this.partsOf(stratum, (_, zone) => reach(zone) / count);
    const month = first + Math.min(count - 1, Math.floor(timing * count));
    const elapsed = first + timing * count - month;
    return [1 - elapsed, elapsed].flatMap((weight, later) =>
      this.partsOf({ month: month + later + 1, zone: stratum.zone }, (_, zone) => weight * reach(zone)).map(
        (part) => ({ ...part, isInstant: true }),
      ),
    );
  }

  private fieldOf({ month, isInstant }: Part): Field {
    return (isInstant ? this.passage.start : this.passage.mean)[month];
  }

  private fishIn(parts: readonly Part[], selectivity: Float64Array): Fish {
    const atLength = (): Float64Array => sumOver(parts, selectivity, (part) => this.fieldOf(part));
    return {
      total: (unit) => (unit === 'mass' ? dot(atLength(), this.rates.mass) : sum(atLength())),
      atLength: () => toSample(atLength()),
      atAge: () => {
        const { startByAge, meanByClass, population } = this.aged;
        const atAge = new Float64Array(startByAge[0].length);
        for (const { month, zone, weight, isInstant } of parts) {
          (isInstant ? startByAge : meanByClass)[month].forEach((field, index) => {
            atAge[isInstant ? index : calendarAge(population.classes, index, month)] +=
              weight * dot(field[zone], selectivity);
          });
        }
        // Age classes beside a size-only truth sum to it only to truncation error, so they supply the shares alone.
        const [total, byAge] = [sum(atLength()), sum(atAge)];
        return toSample(atAge.map((numbers) => numbers && (numbers * total) / byAge));
      },
    };
  }
}

/** In place. Only a scheme that is not positive leaves anything to change. */
function toSample(numbers: Float64Array): Float64Array {
  for (let cell = 0; cell < numbers.length; cell++) if (numbers[cell] < 0) numbers[cell] = 0;
  return numbers;
}

function sumOver(
  parts: readonly Part[],
  selectivity: Float64Array,
  fieldOf: (part: Part) => Field,
): Float64Array {
  const total = new Float64Array(selectivity.length);
  for (const part of parts) {
    const numbers = fieldOf(part)[part.zone];
    const { weight } = part;
    for (let cell = 0; cell < total.length; cell++) total[cell] += weight * selectivity[cell] * numbers[cell];
  }
  return total;
}
