import { group, sum } from 'd3-array';
import type { Composition, DataSet } from '../../data/data-set.js';
import { InputError, settingError, under } from '../../settings/input-error.js';
import { suggest } from '../../settings/suggest.js';
import { biologyOf, massByClass, type Biology } from './biology.js';
import {
  catchAtSize,
  samplesAsCatch,
  totalOf,
  yearsOf,
  type CatchAtSize,
  type RaisedSample,
} from './catch-at-size.js';
import { definedIndices, indexValues } from './index-definitions.js';
import { raiseSamples } from './raising.js';
import type { SizeVpaSettings } from './settings.js';
import { tuningsOf, type Tuning, type TuningContext } from './tuning.js';

export interface FitData extends CatchAtSize {
  readonly biology: Biology;
  readonly tunings: readonly Tuning[];
}

/** More of the catch than this in the open-ended class makes its unknown mean mass matter. */
const NOTABLE_OPEN_CLASS = 0.05;

export function fitData(data: DataSet, settings: SizeVpaSettings, notices: string[]): FitData {
  const { catch: records = [], lengths = [], index = [] } = data;
  const edges = lengths.at(0)?.classes ?? [];
  if (edges.length < 2) throw new InputError('lengths: expected at least two length classes.');
  const biology = biologyOf(settings, edges);
  const { classCount } = biology.grid;
  const isRaised = records.length > 0;
  const years = isRaised ? yearsOf(records, 'catch') : yearsOf(lengths, 'lengths');
  const written = settings.catchMass ?? settings.mass;
  const classMass = isRaised && written ? massByClass(biology, written, years[0]) : undefined;
  const raised = isRaised
    ? raiseSamples(records, lengths, classMass, settings, notices)
    : samplesAsCatch(lengths, notices);
  const caught = catchAtSize(raised, years, classCount, isRaised ? settings.leastSampled : 0);
  if (isRaised && settings.leastSampled > 0)
    notices.push(
      `Adjoining classes share one F in a year until they hold ${settings.leastSampled} measured fish (leastSampled).`,
    );
  if (classMass && records.some(({ unit = settings.catchUnit }) => unit !== 'numbers')) {
    const inLast = sum(caught.numbers, (numbers) => numbers[classCount - 1]) * classMass[classCount - 1];
    if (
      inLast >
      NOTABLE_OPEN_CLASS * sum(caught.numbers, (numbers) => sum(numbers, (fish, j) => fish * classMass[j]))
    )
      notices.push(
        'Much of the catch is in the open-ended class, whose mean mass is taken from the unfished stock.',
      );
  }

  const fleets = [...new Set(lengths.map(({ fleet }) => fleet))];
  const used = new Set(raised.map(({ sample }) => sample));
  const context: TuningContext = {
    biology,
    notices,
    valuesOf: (name, definition) => indexValues(name, definition, index, settings, years, notices),
    catchesOf(fleet, wanted) {
      if (!fleets.includes(fleet))
        throw settingError(['fleet'], `"${fleet}" has no length samples. ${suggest(fleet, fleets)}`);
      const parts = ownSamples(fleet, lengths, raised).filter(({ year }) => wanted.includes(year));
      for (const { sample } of parts) used.add(sample);
      return new Map(
        [...group(parts, ({ year }) => year - years[0])].map(([t, own]) => [t, totalOf(own, classCount)]),
      );
    },
  };
  const tunings = definedIndices(settings, index, fleets, notices).flatMap(([name, definition]) =>
    under(['indices', name], () => tuningsOf(name, definition, context)),
  );
  if (tunings.length === 0)
    throw new InputError(
      `index: no index has two values in the years of the catch, ${years[0]} to ${years[years.length - 1]}.`,
    );
  for (const { fleet } of lengths.filter((sample) => !used.has(sample)))
    notices.push(`Length samples of "${fleet}" that match no catch or index are not used.`);
  return { ...caught, biology, tunings };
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
