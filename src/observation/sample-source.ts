import { normalClassShares } from '../numerics/normal.js';
import { drawDirichletMultinomial, drawMultinomial } from '../numerics/random-counts.js';
import type { Uniform } from '../numerics/random-streams.js';
import type { Fish, Stratum, TrueYear } from '../operating-models/operating-model.js';
import { settingError, under } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import { viewOf } from './index-source.js';
import { checkSchedule, isObserved, strataOf } from './schedule.js';
import type { SampleSettings } from './settings.js';
import type { Plan, Source } from './source.js';

/** Age or length samples from a fleet's catch or from what a survey sees. No fish, no sample. */
export function sampleSource(table: 'ages' | 'lengths', name: string, plan: Plan): Source {
  const { structure } = plan.stock;
  const classes = table === 'ages' ? structure.ages : structure.lengthClasses;
  if (!classes) {
    throw settingError(
      [],
      `the operating model has no ${table}${structure.countsFish ? '; give it growth' : ''}`,
    );
  }
  const written: SampleSettings = plan.settings[table][name];
  const fishOf = sampledFish(name, plan);
  checkSchedule(written, structure);
  const strata = under(['months'], () => strataOf(written.months, structure));
  const readAges = ageReader(classes);
  return (streams) => (truth, records) => {
    const { year } = truth;
    const settings = plan.inYear(year);
    const sampling = settings[table][name];
    if (!isObserved(sampling, structure, year, streams, [table, name])) return;
    for (const stratum of strata) {
      const fish = fishOf(truth, stratum);
      const expected = table === 'ages' ? readAges(fish.atAge(), settings.ages[name]) : fish.atLength();
      if (!expected.some((numbers) => numbers > 0)) continue;
      const counts = drawSample(streams(table, name, year, stratum.month ?? 0), sampling, expected);
      records[table].push({ year, month: stratum.month, fleet: name, classes, counts });
    }
  };
}

function sampledFish(
  name: string,
  { stock: { structure }, settings, inYear }: Plan,
): (truth: TrueYear, stratum: Stratum) => Fish {
  const surveys = Object.keys(settings.indices).filter((index) => settings.indices[index].selectivity);
  const fleet = structure.fleets.indexOf(name);
  if (fleet >= 0 && surveys.includes(name))
    throw settingError([], 'names both a fleet and a survey; rename the survey');
  if (fleet >= 0) return (truth, stratum) => truth.caught(fleet, stratum);
  if (!surveys.includes(name)) {
    throw settingError([], `no such fleet or survey. ${suggest(name, [...structure.fleets, ...surveys])}`);
  }
  return (truth, stratum) => truth.seen(viewOf(name, inYear(truth.year).indices[name], structure), stratum);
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

interface AgeingError {
  readonly ageingSd: number;
  readonly ageingCv: number;
}

/** The age read is normal about the true age, rounded, and kept within the model's ages. */
function ageReader(ages: readonly number[]): (atAge: Float64Array, error: AgeingError) => Float64Array {
  const edges = ages.map((age) => age - 0.5);
  const matrices = new WeakMap<AgeingError, Float64Array[]>();
  return (atAge, error) => {
    const { ageingSd, ageingCv } = error;
    if (ageingSd === 0 && ageingCv === 0) return atAge;
    const matrix =
      matrices.get(error) ?? ages.map((age) => normalClassShares(age, ageingSd + ageingCv * age, edges));
    matrices.set(error, matrix);
    return atAge.map((_, read) => matrix.reduce((sum, shares, age) => sum + atAge[age] * shares[read], 0));
  };
}
