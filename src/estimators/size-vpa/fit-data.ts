import { group, sum } from 'd3-array';
import type { Composition, DataSet } from '../../data/data-set.js';
import { InputError, settingError, under } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { suggest } from '../../settings/suggest.js';
import { notePartialYears, withoutUnknownLastYear } from '../catch-years.js';
import { biologyOf, massByClass, type Biology } from './biology.js';
import { samplesAsCatch, totalOf, yearsOf, type RaisedSample } from './catch-at-size.js';
import { definedIndices, hasIndexAtStart, indexValues } from './index-definitions.js';
import { poolingOf, type Pooling } from './pooling.js';
import { raiseSamples } from './raising.js';

import type { SizeVpaSettings } from './settings.js';
import { tuningsOf, type Tuning, type TuningContext } from './tuning.js';

export interface FitData {
  /** Those of the catch and, if an index sees its start, the next. Nothing is fished in that one, or reported of it. */
  readonly years: readonly number[];
  readonly catchYears: readonly number[];
  /** C[j,t] in numbers: by year, and within it by class from class 0. */
  readonly catches: readonly Float64Array[];
  /** The samples that make up each year's catch. */
  readonly parts: readonly (readonly RaisedSample[])[];
  readonly pooling: Pooling;
  readonly biology: Biology;
  readonly tunings: readonly Tuning[];
}

/** More of the catch than this in the open-ended class makes its unknown mean mass matter. */
const NOTABLE_OPEN_CLASS = 0.05;

export function fitData(data: DataSet, settings: SizeVpaSettings, notices: string[]): FitData {
  const { lengths = [], index = [] } = data;
  const isSeenAtStart = (year: number): boolean => hasIndexAtStart(year, index, settings);
  const records = withoutUnknownLastYear(data.catch ?? [], isSeenAtStart, notices);
  const edges = lengths.at(0)?.classes ?? [];
  if (edges.length < 2) throw new InputError('lengths: expected at least two length classes.');
  const biology = biologyOf(settings, edges);
  const { classCount } = biology.grid;
  const isRaised = records.length > 0;
  const catchYears = isRaised ? yearsOf(records, 'catch') : yearsOf(lengths, 'lengths');
  notePartialYears(isRaised ? records : lengths, notices);
  const lastYear = catchYears[catchYears.length - 1];
  const years = isSeenAtStart(lastYear + 1) ? [...catchYears, lastYear + 1] : catchYears;
  const written = settings.catchMass ?? settings.mass;
  const classMass = isRaised && written ? massByClass(biology, written, years[0]) : undefined;
  const raised = isRaised
    ? raiseSamples(records, lengths, classMass, settings, notices)
    : samplesAsCatch(lengths, notices);
  const byYear = group(raised, ({ year }) => year);
  const parts = years.map((year) => byYear.get(year) ?? []);
  const catches = parts.map((own) => totalOf(own, classCount));
  if (!catches.some((caught) => sum(caught) > 0))
    throw new InputError('catch: every catch is 0, so nothing sets the scale of the stock.');
  const pooling = poolingOf(settings, isRaised ? lengths : [], notices);
  if (classMass && records.some(({ unit = settings.catchUnit }) => unit !== 'numbers')) {
    const masses = classMass.map((mass, j) => mass * sum(catches, (caught) => caught[j]));
    if (masses[classCount - 1] > NOTABLE_OPEN_CLASS * sum(masses))
      notices.push(
        'Much of the catch is in the open-ended class, whose mean mass is taken from the unfished stock.',
      );
  }

  const fleets = [...new Set(lengths.map(({ fleet }) => fleet))];
  const used = new Set(raised.map(({ sample }) => sample));
  const context: TuningContext = {
    biology,
    notices,
    valuesOf: (name, definition) => indexValues(name, definition, index, settings, catchYears, notices),
    catchesOf(fleet, wanted) {
      if (!fleets.includes(fleet))
        throw settingError(['fleet'], `${quote(fleet)} has no length samples. ${suggest(fleet, fleets)}`);
      const sampled = ownSamples(fleet, lengths, raised).filter(({ year }) => wanted.includes(year));
      for (const { sample } of sampled) used.add(sample);
      return new Map(
        [...group(sampled, ({ year }) => year - years[0])].map(([t, own]) => [t, totalOf(own, classCount)]),
      );
    },
  };
  const tunings = definedIndices(settings, index, fleets, notices).flatMap(([name, definition]) =>
    under(['indices', name], () => tuningsOf(name, definition, context)),
  );
  if (tunings.length === 0)
    throw new InputError(
      `index: no index has two values in the years of the catch, ${years[0]} to ${lastYear}.`,
    );
  for (const { fleet } of lengths.filter((sample) => !used.has(sample)))
    notices.push(`Length samples of ${quote(fleet)} that match no catch or index are not used.`);
  return { years, catchYears, catches, parts, pooling, biology, tunings };
}

/** A fleet's samples in their own years, raised if it has a catch. A survey's stand as they are. */
function ownSamples(
  fleet: string,
  lengths: readonly Composition[],
  raised: readonly RaisedSample[],
): RaisedSample[] {
  const own = raised.filter(
    (part) => part.fleet === fleet && part.sample.fleet === fleet && part.sample.year === part.year,
  );
  const parts =
    own.length > 0
      ? own
      : lengths
          .filter((sample) => sample.fleet === fleet)
          .map((sample) => ({ year: sample.year, fleet, sample, factor: 1 }));
  return parts.filter(({ sample }) => sample.counts.some((count) => count > 0));
}
