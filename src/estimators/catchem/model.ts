import { groups } from 'd3-array';
import type { Objective } from '../../numerics/objective.js';
import { add, log, multiply } from '../../numerics/tape-arithmetic.js';
import { gather } from '../../numerics/tape-arrays.js';
import { Tape, type Variable } from '../../numerics/tape.js';
import { indexLikelihood, type IndexLikelihood } from '../index-likelihood.js';
import { recordFishing, recordPopulation, recordPresent, recordRates, type Population } from './dynamics.js';
import { recordAgeLikelihood, recordCatchLikelihood, recordSelected } from './likelihood.js';
import type { View } from './observations.js';
import { parametersOf, type Parameters } from './parameters.js';
import type { Problem } from './problem.js';
import type { Timing } from './settings.js';
import { spansOf } from './spans.js';
import { recordTies, tiesOf, type Tie } from './ties.js';

/** The model on a tape. Its arrays are laid out as `Parameters` and `Population` say. */
export interface Model extends Population {
  readonly problem: Problem;
  readonly parameters: Parameters;
  readonly ties: readonly Tie[];
  readonly tape: Tape;
  readonly objective: Objective;
  readonly effort: Variable;
  readonly selectivity: Variable;
  readonly mortality: Variable;
  /** F by year and age, summed over fleets. */
  readonly fishing: Variable;
  /** For each of the problem's catches. */
  readonly predictedCatches: Variable;
  /** For each of the problem's indices. */
  readonly indexFits: readonly IndexLikelihood[];
  /** The terms of the objective, by name. */
  readonly components: ReadonlyMap<string, Variable>;
}

export function recordModel(problem: Problem, notices: string[]): Model {
  const { years, fleets, curves, biology, catches, samples, indices, settings } = problem;
  const parameters = parametersOf(problem);
  const ties = tiesOf(problem, parameters, notices);
  const tape = new Tape(parameters.names.length);
  const effort = recordRates(tape, parameters.effort);
  const selectivity = recordRates(tape, parameters.selectivity);
  const mortality = recordRates(tape, parameters.mortality);
  const cohorts = recordRates(tape, parameters.cohorts);

  const fleetYears = years.flatMap((_, year) =>
    fleets.map(({ curveIn }) => ({ year, curve: curveIn[year] })),
  );
  const cellCount = years.length * biology.ages.length;
  const fishing = recordFishing(tape, effort, selectivity, spansOf(fleetYears, curves), cellCount);
  const population = recordPopulation(tape, cohorts, fishing, mortality, biology.plusGroup);
  const presentAt = recordTimings(tape, population, problem);

  const predictedCatches = multiply(
    tape,
    gather(
      tape,
      effort,
      catches.map(({ year, fleet }) => year * fleets.length + fleet),
    ),
    recordSelected(tape, population.meanNumbers, selectivity, spansOf(catches, curves)),
  );
  const catchTerm = recordCatchLikelihood(
    tape,
    predictedCatches,
    new Float64Array(catches.map(({ observed }) => observed)),
    new Float64Array(catches.map(({ variance }) => variance)),
    settings.catchVariance === 'expected' ? settings.dispersion : undefined,
  );
  const indexFits = indices.map(({ timing, views, values, sds }) => {
    const seen = recordSelected(tape, presentAt(timing), selectivity, spansOf(views, curves));
    return indexLikelihood(tape, log(tape, seen), { values, sds, elements: views.map((_, i) => i) });
  });
  const ageTerms = groups(samples, ({ name }) => name).map(([name, own]): [string, Variable] => {
    const views = own.map(({ year, curve, counts }) => ({ year, curve, weights: counts }));
    const spans = spansOf(views, curves);
    return [`ages:${name}`, recordAgeLikelihood(tape, presentAt(own[0].timing), selectivity, spans)];
  });

  const components = new Map([
    ['catch', catchTerm],
    ...indices.map(({ name }, i): [string, Variable] => [`index:${name}`, indexFits[i].objective]),
    ...ageTerms,
  ]);
  if (ties.length > 0) components.set('penalties', recordTies(tape, ties));
  const objective = tape.objective([...components.values()].reduce((total, term) => add(tape, total, term)));
  const rates = { effort, selectivity, mortality, fishing };
  return {
    problem,
    parameters,
    ties,
    tape,
    objective,
    ...rates,
    ...population,
    predictedCatches,
    indexFits,
    components,
  };
}

/** Abundance by year and age at each timing, computed only where something is observed. */
function recordTimings(tape: Tape, population: Population, problem: Problem): (timing: Timing) => Variable {
  const observers: { timing: Timing; views: readonly View[] }[] = [
    ...problem.indices,
    ...problem.samples.map((sample) => ({ timing: sample.timing, views: [sample] })),
  ];
  const present = new Map<Timing, Variable>([[0, population.numbers]]);
  for (const [timing, alike] of groups(observers, (observer) => observer.timing)) {
    if (timing === 'mean' || timing === 0) continue;
    const spans = spansOf(
      alike.flatMap(({ views }) => views),
      problem.curves,
    );
    const cells = new Set<number>();
    spans.cells.forEach((first, i) => {
      for (let cell = first; cell < first + spans.lengths[i]; cell++) cells.add(cell);
    });
    present.set(timing, recordPresent(tape, population, timing, Int32Array.from(cells)));
  }
  return (timing) => present.get(timing) ?? population.meanNumbers;
}

/** Writes weight x S x abundance at each age into `byAge`, as at the last replay, and returns their sum. */
export function seenBy(
  model: Model,
  { year, curve, weights }: View,
  timing: Timing,
  byAge: Float64Array,
): number {
  const { numbers, meanNumbers, totalMortality, selectivity } = model;
  let total = 0;
  for (let age = 0, cell = year * byAge.length; age < byAge.length; age++, cell++) {
    const selected = selectivity.value[curve * byAge.length + age] * (weights ? weights[age] : 1);
    if (selected === 0) byAge[age] = 0;
    else if (timing === 'mean') byAge[age] = selected * meanNumbers.value[cell];
    else byAge[age] = selected * numbers.value[cell] * Math.exp(-timing * totalMortality.value[cell]);
    total += byAge[age];
  }
  return total;
}
