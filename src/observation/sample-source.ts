import { drawDirichletMultinomial, drawMultinomial } from '../numerics/random-counts.js';
import type { Uniform } from '../numerics/random-streams.js';
import type { Fish, Stratum, TrueYear } from '../operating-models/operating-model.js';
import { settingError, under } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import { misreadingOf } from './ageing-error.js';
import { viewOf } from './gear.js';
import { type Place, placesOf } from './places.js';
import { checkSchedule, isObserved, strataOf } from './schedule.js';
import type { SampleSettings } from './settings.js';
import type { Plan, Source } from './source.js';

/** Age or length samples from a fleet's catch or from what a survey sees. No fish, no sample. */
export function sampleSource(table: 'ages' | 'lengths', name: string, plan: Plan): Source {
  const { structure } = plan.stock;
  const measure = table === 'ages' ? ageMeasure(name, plan) : lengthMeasure(plan);
  if (!measure) {
    throw settingError(
      [],
      `the operating model has no ${table}${structure.countsFish ? '; give it growth' : ''}`,
    );
  }
  const { classes, expectedOf } = measure;
  const written: SampleSettings = plan.settings[table][name];
  const { places, fishOf } = sampledFish(name, written, plan);
  checkSchedule(written, structure);
  const times = under(['months'], () => strataOf(written.months, structure));
  return (streams) => (truth, records) => {
    const { year } = truth;
    const sampling = plan.inYear(year)[table][name];
    if (!isObserved(sampling, structure, year, streams, [table, name])) return;
    for (const { month } of times) {
      for (const place of places) {
        const expected = expectedOf(fishOf(truth, { month, zone: place.zone }), year);
        if (!expected.some((numbers) => numbers > 0)) continue;
        const counts = drawSample(streams(table, name, year, month ?? 0, ...place.key), sampling, expected);
        records[table].push({ year, month, zone: place.name, fleet: name, classes, counts });
      }
    }
  };
}

/** The classes of a table, and the numbers that a sampler would put in each. */
interface Measure {
  readonly classes: readonly number[];
  readonly expectedOf: (fish: Fish, year: number) => Float64Array;
}

function ageMeasure(name: string, { stock, inYear }: Plan): Measure | undefined {
  const { ages } = stock.structure;
  if (!ages) return undefined;
  const misreading = misreadingOf(ages);
  return {
    classes: ages,
    expectedOf(fish, year) {
      const [atAge, matrix] = [fish.atAge(), misreading(inYear(year).ages[name])];
      if (!matrix) return atAge;
      return atAge.map((_, read) => matrix.reduce((sum, shares, age) => sum + atAge[age] * shares[read], 0));
    },
  };
}

function lengthMeasure({ lengthClasses }: Plan): Measure | undefined {
  return (
    lengthClasses && {
      classes: lengthClasses.edges,
      expectedOf: (fish) => lengthClasses.rebin(fish.atLength()),
    }
  );
}

function sampledFish(
  name: string,
  written: SampleSettings,
  { stock: { structure }, settings, inYear }: Plan,
): { places: Place[]; fishOf: (truth: TrueYear, stratum: Stratum) => Fish } {
  const surveys = Object.keys(settings.indices).filter((index) => settings.indices[index].selectivity);
  const fleet = structure.fleets.indexOf(name);
  if (fleet >= 0 && surveys.includes(name))
    throw settingError([], 'names both a fleet and a survey; rename the survey');
  if (fleet >= 0)
    return {
      places: placesOf(written, fleet, structure),
      fishOf: (truth, stratum) => truth.caught(fleet, stratum),
    };
  if (!surveys.includes(name)) {
    throw settingError([], `no such fleet or survey. ${suggest(name, [...structure.fleets, ...surveys])}`);
  }
  const survey = settings.indices[name];
  const { zone } = survey;
  if (zone !== undefined && (written.zone ?? zone) !== zone)
    throw settingError(['zone'], `the survey covers only "${zone}"`);
  const zoning = zone === undefined ? written : survey;
  return {
    places: placesOf(zoning, viewOf(name, survey, structure).gear, structure),
    fishOf: (truth, stratum) =>
      truth.seen(viewOf(name, inYear(truth.year).indices[name], structure), stratum),
  };
}

function drawSample(uniform: Uniform, sampling: SampleSettings, expected: Float64Array): number[] {
  const { sampleSize, effectiveSampleSize = sampleSize, reportedSampleSize } = sampling;
  const counts =
    effectiveSampleSize < sampleSize
      ? drawDirichletMultinomial(uniform, sampleSize, effectiveSampleSize, expected)
      : drawMultinomial(uniform, sampleSize, expected);
  return reportedSampleSize === undefined
    ? counts
    : counts.map((count) => (count * reportedSampleSize) / sampleSize);
}
