import type { Deaths } from '../../transport/death-kernel.js';
import type { Field } from '../../transport/stepper.js';
import { type AgeClasses, calendarAge, type Layout } from './layout.js';
import { type Negatives, noteNegatives } from './negative-cells.js';
import { addTo, clear, Population } from './population.js';
import type { Rates } from './rates.js';

/** R = ceiling x SSB/(halfSaturation + SSB) in each stratum. With no half-saturation, recruits are simply given. */
export interface Recruiting {
  /** By stratum. */
  readonly ceiling: Float64Array;
  /** By zone, in t. */
  readonly halfSaturation: Float64Array;
}

/**
 * A population's way through one year, month by month, and the record of it. Its arrays are reused, and the
 * monthly loop allocates nothing. Fish too young to die are only in SSB and the `living` records.
 */
export class Passage {
  /** At the end of the year. */
  readonly population: Population;
  /** At the start of each month, and at the end of the last. */
  readonly start: readonly Field[];
  /** Over each month. */
  readonly mean: readonly Field[];
  /** Z over each month. */
  readonly totalMortality: readonly Field[];
  /** As `start`, by calendar age, and as `mean`, by age class. */
  readonly startByAge: readonly (readonly Field[])[];
  readonly meanByClass: readonly (readonly Field[])[];
  /** The last two again, with the fish that are too young to die. */
  readonly livingByAge: readonly (readonly Field[])[];
  readonly livingByClass: readonly (readonly Field[])[];
  /** By stratum: F over the month where selectivity is 1, for each fleet. */
  readonly intensity: readonly Float64Array[];
  /** By stratum, at the start of the month. */
  readonly ssb: Float64Array;
  readonly recruits: Float64Array;
  /** Counted only under a scheme that is not positive. */
  readonly negatives: Negatives = { cells: 0, share: 0 };
  private readonly deaths: Deaths;
  private readonly noDeaths: Deaths;
  private readonly arriving: Float64Array;
  private readonly noRecruits: Float64Array;

  constructor(
    private readonly layout: Layout,
    classes: AgeClasses,
    fleets: number,
  ) {
    const { stepper, zones } = layout;
    const fields = (length: number): Field[] => Array.from({ length }, () => stepper.newField());
    const byStratum = (): Float64Array => new Float64Array(12 * zones.length);
    const hasAges = classes.count > 1;
    this.population = new Population(layout, classes);
    this.start = fields(13);
    this.mean = fields(12);
    this.totalMortality = fields(12);
    this.startByAge = this.start.map((all) =>
      hasAges ? fields(calendarAge(classes, classes.count - 1, 0) + 1) : [all],
    );
    this.meanByClass = this.mean.map((all) => (hasAges ? fields(classes.count) : [all]));
    const { shelteredClasses } = layout;
    this.livingByAge = this.startByAge.map((ages) => (shelteredClasses > 0 ? fields(ages.length) : ages));
    this.livingByClass = this.meanByClass.map((means) => [
      ...fields(shelteredClasses),
      ...means.slice(shelteredClasses),
    ]);
    this.intensity = Array.from({ length: fleets }, byStratum);
    this.ssb = byStratum();
    this.recruits = byStratum();
    this.deaths = stepper.deaths(stepper.newField());
    this.noDeaths = stepper.deaths(stepper.newField());
    this.arriving = new Float64Array(zones.length);
    this.noRecruits = new Float64Array(zones.length);
  }

  /** From the numbers at the start of the year, under each fleet's yearly effort. */
  pass(numbers: Float64Array, rates: Rates, efforts: Float64Array, recruiting: Recruiting): void {
    const { guard } = this.layout.stepper.scheme;
    this.population.flat.set(numbers);
    if (guard) guard(this.passMonths.bind(this, rates, efforts, recruiting));
    else this.passMonths(rates, efforts, recruiting);
  }

  private passMonths(rates: Rates, efforts: Float64Array, recruiting: Recruiting): void {
    const { negatives } = this;
    negatives.cells = negatives.share = 0;
    for (let month = 0; month < 12; month++) {
      this.population.age(month);
      this.recordNumbers(month, month);
      this.recruit(month, rates, recruiting);
      this.setMortality(month, rates, efforts);
      this.stepClasses(month, rates);
      if (this.layout.stepper.scheme.positive === false) noteNegatives(negatives, this.population.flat);
    }
    this.recordNumbers(12, 11);
  }

  private recordNumbers(moment: number, month: number): void {
    const { classes } = this.population;
    const all = this.start[moment];
    const byAge = this.startByAge[moment];
    const { shelteredClasses } = this.layout;
    // At the year's end the classes have yet to move up, but the moment is that of the next year's start.
    this.sumByAge(byAge, Math.max(0, shelteredClasses - (moment - month)), month);
    if (shelteredClasses > 0) this.sumByAge(this.livingByAge[moment], 0, month);
    if (classes.count === 1) return;
    clear(all);
    for (let age = 0; age < byAge.length; age++) addTo(all, byAge[age]);
  }

  private sumByAge(byAge: readonly Field[], firstClass: number, month: number): void {
    const { byClass, classes } = this.population;
    for (let age = 0; age < byAge.length; age++) clear(byAge[age]);
    for (let ageClass = firstClass; ageClass < classes.count; ageClass++) {
      addTo(byAge[calendarAge(classes, ageClass, month)], byClass[ageClass]);
    }
  }

  private recruit(month: number, { spawningMass }: Rates, { ceiling, halfSaturation }: Recruiting): void {
    const { byClass } = this.population;
    const { arriving, layout } = this;
    for (let zone = 0; zone < arriving.length; zone++) {
      let ssb = 0;
      for (let group = 0; group <= layout.shelteredClasses; group++) {
        const numbers = (group === 0 ? this.start[month] : byClass[group - 1])[zone];
        for (let cell = 0; cell < numbers.length; cell++) ssb += numbers[cell] * spawningMass[cell];
      }
      const stratum = month * arriving.length + zone;
      arriving[zone] =
        ceiling[stratum] * (halfSaturation[zone] === 0 ? 1 : ssb / (halfSaturation[zone] + ssb));
      this.ssb[stratum] = ssb;
      this.recruits[stratum] = arriving[zone];
    }
  }

  /** Z = M + the sum over fleets of selectivity x catchability x effort. */
  private setMortality(month: number, { naturalMortality, fleets }: Rates, efforts: Float64Array): void {
    const field = this.totalMortality[month];
    for (let zone = 0; zone < field.length; zone++) {
      const mortality = field[zone];
      const stratum = month * field.length + zone;
      mortality.set(naturalMortality);
      for (let fleet = 0; fleet < fleets.length; fleet++) {
        const { selectivity, catchability, monthShares, zoneShares } = fleets[fleet];
        const intensity = efforts[fleet] * monthShares[month] * zoneShares[zone] * catchability[stratum];
        this.intensity[fleet][stratum] = intensity;
        if (intensity === 0) continue;
        for (let cell = 0; cell < mortality.length; cell++) mortality[cell] += intensity * selectivity[cell];
      }
    }
    this.layout.stepper.deaths(field, this.deaths);
  }

  private stepClasses(month: number, rates: Rates): void {
    const { stepper, shelteredClasses } = this.layout;
    const { byClass } = this.population;
    const transports = rates.transport[month];
    const all = this.mean[month];
    clear(all);
    for (let ageClass = 0; ageClass < byClass.length; ageClass++) {
      const transport = transports[Math.min(ageClass, transports.length - 1)];
      const recruits = ageClass === 0 ? this.arriving : this.noRecruits;
      const isSheltered = ageClass < shelteredClasses;
      const mean = this.livingByClass[month][ageClass];
      clear(mean);
      stepper.step(byClass[ageClass], transport, isSheltered ? this.noDeaths : this.deaths, recruits, mean);
      if (!isSheltered && mean !== all) addTo(all, mean);
    }
  }
}
