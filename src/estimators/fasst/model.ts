import { sum as total } from 'd3-array';
import type { DataSet } from '../../data/data-set.js';
import { Tape, type Variable } from '../../numerics/tape.js';
import { sum } from '../../numerics/tape-arrays.js';
import { settingError } from '../../settings/input-error.js';
import { agedOtoliths } from './aged-otoliths.js';
import { type CatchTerm, catchTerm } from './catch-term.js';
import type { Context } from './context.js';
import { effortOf } from './effort.js';
import { gaussianOtoliths } from './gaussian-otoliths.js';
import { layoutOf } from './layout.js';
import { lengthTerm } from './length-term.js';
import { scaled } from './operations.js';
import { Parameters } from './parameters.js';
import { earlyFishing, mortalityPrior, parameterPenalties } from './penalties.js';
import { type Population, populationOf } from './population.js';
import { type Rates, ratesOf } from './rates.js';
import { refuseRingCounts } from './ring-counts.js';
import type { Component, FasstSettings } from './settings.js';
import { type Programme, programmesOf } from './tag-programmes.js';
import { tagTerm } from './tag-term.js';
import type { Term } from './term.js';

export const COMPONENTS = [
  'catch',
  'lengths',
  'otoliths',
  'catchability',
  'naturalMortality',
  'recruitment',
  'tags',
  'priors',
] as const satisfies Component[];

/** The negative log posterior, recorded on a tape. */
export interface Model extends Context {
  readonly rates: Rates;
  readonly population: Population;
  readonly catches: CatchTerm;
  readonly terms: readonly (Term & { readonly component: Component })[];
  readonly weightOf: (component: Component) => number;
  /** Weighted, in the order of COMPONENTS. */
  readonly components: readonly Variable[];
  readonly objective: Variable;
  /** What the penalties add to the objective when all are at their centres. */
  readonly leastPenalty: number;
}

/** The spin-up lasts until natural deaths leave exp(-this) of its first cohort. */
const SPIN_UP_MORTALITY = 10;

export function modelOf(data: DataSet, settings: FasstSettings): Model {
  const notices = new Set<string>();
  const layout = layoutOf(settings, data);
  const effort = effortOf(data, settings, layout, notices);
  const weightOf = (component: Component): number => settings.weights?.[component] ?? 1;
  const used = <Row>(table: Component, records: readonly Row[] = []): readonly Row[] => {
    if (weightOf(table) > 0 || records.length === 0) return records;
    notices.add(`The ${table} have a weight of 0, and are left out.`);
    return [];
  };
  const [lengths, tags, otoliths] = [
    used('lengths', data.lengths),
    used('tags', data.tags),
    used('otoliths', data.otoliths),
  ];
  const recordRates = (tape: Tape): { context: Context; rates: Rates; programmes: Programme[] } => {
    const context: Context = {
      tape,
      parameters: new Parameters(tape),
      settings,
      layout,
      effort,
      notices,
      isEarly: tape.constant(0),
    };
    return { context, rates: ratesOf(context), programmes: programmesOf(context, tags) };
  };
  // A tape must know how many parameters it has, so a first recording counts them.
  const { context, rates, programmes } = recordRates(
    new Tape(recordRates(new Tape(0)).context.parameters.list.length),
  );
  const { tape } = context;
  const population = populationOf(context, rates, spinUpYearsOf(context, rates));
  const catches = catchTerm(context, data.catch ?? [], rates, population);
  const penalties = [
    ...parameterPenalties(context),
    ...mortalityPrior(context, rates),
    ...earlyFishing(context, rates),
  ];
  const terms: Model['terms'][number][] = [{ ...catches, component: 'catch' }, ...penalties];
  if (lengths.length > 0) terms.push({ ...lengthTerm(context, lengths, population), component: 'lengths' });
  if (tags.length > 0) terms.push({ ...tagTerm(context, programmes, rates, population), component: 'tags' });
  if (otoliths.length > 0) {
    refuseRingCounts(otoliths);
    const term =
      settings.otoliths?.likelihood === 'gaussian'
        ? gaussianOtoliths(context, otoliths, rates)
        : agedOtoliths(context, otoliths, population);
    terms.push({ ...term, component: 'otoliths' });
  }
  const components = COMPONENTS.map((name) => {
    const values = terms.filter(({ component }) => component === name).map(({ value }) => value);
    return scaled(tape, sum(tape, ...values), weightOf(name));
  });
  return {
    ...context,
    rates,
    population,
    catches,
    terms,
    weightOf,
    components,
    objective: sum(tape, ...components),
    leastPenalty: total(penalties, ({ component, least }) => weightOf(component) * least),
  };
}

export function startOf({ parameters }: Context): Float64Array {
  return Float64Array.from(parameters.list, ({ start }) => start);
}

/** Fixed beforehand, from the least M at the start of the search. */
function spinUpYearsOf(context: Context, { naturalMortality, recruited }: Rates): number {
  const { tape, settings } = context;
  tape.forward(startOf(context));
  const least = Math.min(...naturalMortality.value.filter((_, cell) => recruited.value[cell] > 0));
  if (!(least > 0))
    throw settingError(['naturalMortality'], 'must be above zero at every length from recruitment on');
  return settings.spinUpYears ?? Math.min(200, 3 + Math.ceil(SPIN_UP_MORTALITY / least));
}
