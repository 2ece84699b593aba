// Penalties that hold the parameters which the data leave loose near their neighbours.
import { range, sort } from 'd3-array';
import type { Tape, Variable } from '../../numerics/tape.js';
import { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { describeRuns } from './curve.js';
import { cohortOf, type Parameters } from './parameters.js';
import type { Problem } from './problem.js';

/** The log SD that holds the recruits of the year after the last catch, where the settings hold no cohort. */
const NEXT_RECRUITS_SD = 1;
/** An unsampled recruitment is tied to this many of the nearest sampled ones. More would lag behind a trend. */
const NEAREST_RECRUITMENTS = 4;

/** parameter ~ Normal(offset + the mean of its neighbours, sd). */
export interface Tie {
  readonly parameter: number;
  readonly neighbours: readonly number[];
  readonly offset: number;
  readonly sd: number;
}

/** By cohort: whether an age sample holds any of its fish before they mingle in the plus group. */
export function sampledCohorts({ samples, years, biology: { ages, plusGroup } }: Problem): boolean[] {
  const sampled = new Array<boolean>(ages.length + years.length - 1).fill(false);
  for (const { year, counts } of samples) {
    const distinct = plusGroup && year > 0 ? ages.length - 1 : ages.length;
    for (let age = 0; age < distinct; age++)
      if (counts[age] > 0) sampled[cohortOf(year, age, ages.length)] = true;
  }
  return sampled;
}

export function tiesOf(problem: Problem, parameters: Parameters, notices: string[]): Tie[] {
  return [
    ...recruitTies(problem, parameters, notices),
    ...initialTies(problem, parameters, notices),
    ...missingCatchTies(problem, parameters, notices),
  ];
}

function recruitTies(problem: Problem, { cohorts }: Parameters, notices: string[]): Tie[] {
  const { years, catchYears, biology } = problem;
  const { recruitmentSd, unsampledCohortSd } = problem.settings;
  const slots = [...cohorts.slots.subarray(biology.ages.length - 1)];
  if (recruitmentSd !== undefined)
    return slots.map((parameter) => ({ parameter, neighbours: slots, offset: 0, sd: recruitmentSd }));
  const isSampled = sampledCohorts(problem).slice(biology.ages.length - 1);
  const [sampled, unsampled] = [true, false].map((wanted) =>
    range(years.length).filter((year) => isSampled[year] === wanted),
  );
  // No catch bears on the recruits of the year after the last, so they are always held.
  const loose = unsampled.filter((year) => unsampledCohortSd !== 'none' || year >= catchYears.length);
  const sd = unsampledCohortSd === 'none' ? NEXT_RECRUITS_SD : unsampledCohortSd;
  if (loose.length === 0) return [];
  if (sampled.length === 0)
    throw new InputError(`ages: no sample holds a fish that recruited in ${years[0]} or later.`);
  notices.push(
    `The recruits of ${describeRuns(loose.map((year) => years[year]))} are in no age sample, so they are ` +
      'tied to the nearest that are.',
  );
  return loose.map((year) => {
    const nearest = sort(sampled, (other) => Math.abs(other - year)).slice(0, NEAREST_RECRUITMENTS);
    return { parameter: slots[year], neighbours: nearest.map((other) => slots[other]), offset: 0, sd };
  });
}

/** To the next younger age, less natural deaths. */
function initialTies(problem: Problem, { cohorts }: Parameters, notices: string[]): Tie[] {
  const { ages, plusGroup, naturalMortality } = problem.biology;
  const sd = problem.settings.unsampledCohortSd;
  const isSampled = sampledCohorts(problem);
  const loose = range(1, ages.length).filter((age) => !isSampled[cohortOf(0, age, ages.length)]);
  if (sd === 'none' || loose.length === 0) return [];
  notices.push("Some of the first year's cohorts are in no age sample, so each is tied to the next younger.");
  return loose.map((age) => {
    const cohort = cohortOf(0, age, ages.length);
    const piledUp = plusGroup && cohort === 0 ? -Math.log(-Math.expm1(-naturalMortality[age])) : 0;
    const offset = piledUp - naturalMortality[age - 1];
    return { parameter: cohorts.slots[cohort], neighbours: [cohorts.slots[cohort + 1]], offset, sd };
  });
}

/** To the nearest year with a catch on each side, within the block if it has any. */
function missingCatchTies(
  { fleets, years, settings }: Problem,
  { effort }: Parameters,
  notices: string[],
): Tie[] {
  return fleets.flatMap(({ name, catches, fishes, curveIn }, fleet) => {
    const slotIn = (year: number): number => effort.slots[year * fleets.length + fleet];
    const missing = range(years.length).filter((year) => fishes[year] && catches[year].amount === null);
    if (missing.length === 0) return [];
    notices.push(
      `Fleet ${quote(name)} has no catch for ${describeRuns(missing.map((year) => years[year]))}, so its f there is ` +
        'tied to the nearest years.',
    );
    const known = range(years.length).filter((year) => catches[year].amount);
    return missing.map((year) => {
      const alike = known.filter((other) => curveIn[other] === curveIn[year]);
      const candidates = alike.length > 0 ? alike : known;
      const sides = [candidates.findLast((other) => other < year), candidates.find((other) => other > year)];
      const neighbours = sides.flatMap((other) => (other === undefined ? [] : slotIn(other)));
      return { parameter: slotIn(year), neighbours, offset: 0, sd: settings.missingCatchSd };
    });
  });
}

/** The value at which a tie costs nothing. */
export function centreOf({ neighbours, offset }: Tie, point: Float64Array): number {
  let total = 0;
  for (let i = 0; i < neighbours.length; i++) total += point[neighbours[i]];
  return offset + total / neighbours.length;
}

export function recordTies(tape: Tape, ties: readonly Tie[]): Variable {
  const { value: point, adjoint: slopes } = tape.parameters;
  const deviations = new Float64Array(ties.length);
  return tape.record([1], ({ value, adjoint }) => ({
    forward() {
      value[0] = 0;
      for (let i = 0; i < ties.length; i++) {
        deviations[i] = (point[ties[i].parameter] - centreOf(ties[i], point)) / ties[i].sd;
        value[0] += deviations[i] ** 2 / 2;
      }
    },
    backward() {
      for (let i = 0; i < ties.length; i++) {
        const { parameter, neighbours, sd } = ties[i];
        const slope = (adjoint[0] * deviations[i]) / sd;
        slopes[parameter] += slope;
        for (let k = 0; k < neighbours.length; k++) slopes[neighbours[k]] -= slope / neighbours.length;
      }
    },
  }))[0];
}
