import { max, mean, min, sum } from 'd3-array';
import { z } from 'zod';
import type { Composition } from '../../data/data-set.js';
import { nonNegative, positive, proportion } from '../../settings/schemas.js';
import { NoNewData } from '../new-data.js';
import type { Rule, Situation } from '../rule.js';
import { ratioFields } from './index-based.js';
import { checkIndex, indexRatio, indexSeries, movedBy, recentValues } from './index-series.js';

const settings = z.strictObject({
  ...ratioFields,
  fleet: z.string().optional().describe('Whose length samples to use. The default is all, pooled.'),
  linf: positive.optional().describe("In cm. The default is the stock's."),
  k: positive.optional().describe("Per year. The default is the stock's."),
  multiplier: positive.optional().describe('m: by default 0.95 if k is below 0.2, and otherwise 0.9.'),
  triggerFactor: positive.default(1.4).describe('Itrigger, as a multiple of the lowest historical index.'),
  captureShare: z
    .number()
    .gt(0)
    .max(1)
    .default(0.5)
    .describe('Lc is the first class to reach this share of the mode.'),
  linfWeight: proportion.default(0.25).describe('The reference length is Lc moved this far towards Linf.'),
  maxIncrease: nonNegative.default(0.2),
  maxDecrease: proportion.default(0.3),
});

type Settings = z.infer<typeof settings>;

export const rfb: Rule<Settings> = {
  type: 'rfb',
  description:
    'The last advice times an index trend, a mean length ratio, a biomass safeguard and a multiplier.',
  settings,
  needs: ['index', 'lengths'],
  check: checkIndex,
  assume(given, { stock }) {
    const growth = stock?.length && fitGrowth(stock.length.mean.slice(1, -1));
    return { ...given, linf: given.linf ?? growth?.linf, k: given.k ?? growth?.k };
  },
  advise(situation, given) {
    const { index, recentYears, earlierYears, k = NaN, multiplier = k < 0.2 ? 0.95 : 0.9 } = given;
    const points = recentValues(situation, index, recentYears + earlierYears);
    const lowest = min(indexSeries(situation.firstData, index), ({ value }) => value);
    if (lowest === undefined)
      throw new Error('the index had no value at the first decision, to set Itrigger by');
    const safeguard = Math.min(1, points[points.length - 1].value / (given.triggerFactor * lowest));
    const lengths = lengthRatio(latestSamples(situation, given), given);
    const change = indexRatio(points, earlierYears) * lengths * safeguard * multiplier;
    const limited = Math.min(1 + given.maxIncrease, Math.max(1 - given.maxDecrease, change));
    return movedBy(safeguard === 1 ? limited : change, situation);
  },
};

/** Those of the last year sampled, which must be new, and no older than the index's ratio reaches. */
function latestSamples(situation: Situation, { fleet, recentYears, earlierYears }: Settings): Composition[] {
  const { lengths = [] } = situation.data;
  const own = lengths.filter((sample) => fleet === undefined || sample.fleet === fleet);
  const lastYear = max(own, ({ year }) => year);
  if (lastYear === undefined)
    throw new Error(`there are no length samples${fleet === undefined ? '' : ` from "${fleet}"`}`);
  if (situation.evidence.weigh({ lengths: own }).fresh.length === 0)
    throw new NoNewData(`there is no length sample after that of ${lastYear}, which has been acted on`);
  if (situation.lastYearOf('lengths') - lastYear >= recentYears + earlierYears)
    throw new Error(`the last length sample is of ${lastYear}, too old to stand for the present`);
  return own.filter(({ year }) => year === lastYear);
}

/** The mean length from Lc up, by class middles, over 0.75 Lc + 0.25 Linf. */
function lengthRatio(samples: readonly Composition[], { linf, captureShare, linfWeight }: Settings): number {
  if (linf === undefined) throw new Error('linf is needed, and the stock has no growth curve to give it');
  const { classes } = samples[0];
  const counts = classes.map((_, position) => sum(samples, (sample) => sample.counts[position]));
  const mode = Math.max(...counts);
  const first = counts.findIndex((count) => count >= captureShare * mode);
  const middleOf = (position: number): number => {
    const lower = Math.min(position, classes.length - 2);
    return classes[position] + (classes[lower + 1] - classes[lower]) / 2;
  };
  const caught = counts.slice(first);
  const meanLength = sum(caught, (count, offset) => count * middleOf(first + offset)) / sum(caught);
  return meanLength / ((1 - linfWeight) * classes[first] + linfWeight * linf);
}

/** Ford and Walford's line through lengths a year apart: L' = Linf (1 - exp(-k)) + exp(-k) L. */
function fitGrowth(lengths: readonly number[]): { linf: number; k: number } | undefined {
  const [earlier, later] = [lengths.slice(0, -1), lengths.slice(1)];
  const [middle = NaN, laterMiddle = NaN] = [mean(earlier), mean(later)];
  const slope =
    sum(earlier, (length, age) => (length - middle) * later[age]) /
    sum(earlier, (length) => (length - middle) ** 2);
  return slope > 0 && slope < 1
    ? { linf: (laterMiddle - slope * middle) / (1 - slope), k: -Math.log(slope) }
    : undefined;
}
