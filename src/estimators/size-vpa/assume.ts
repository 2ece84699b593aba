// In a study, the operating model's biology written as settings.
import { range } from 'd3-array';
import type { KnownBiology, KnownIndex, KnownLength, StockBiology } from '../../data/known-biology.js';
import { settingError } from '../../settings/input-error.js';
import { foldAges, type Fold } from '../fold-ages.js';
import { everyIndex, isDefined } from './index-definitions.js';
import type { GrowthSettings, IndexSettings, MassSettings, SizeVpaSettings } from './settings.js';

const TABLE_POINTS = 100;

export function assume(settings: SizeVpaSettings, { stock, indices }: KnownBiology): SizeVpaSettings {
  if (!stock?.length) throw settingError([], 'size-vpa needs an operating model with lengths');
  const { length } = stock;
  const [youngest, oldest] = [stock.ages[0], stock.ages[stock.ages.length - 1]];
  const ages = settings.ages ?? [youngest, oldest];
  if (ages[0] < youngest || ages[0] >= oldest)
    throw settingError(
      ['ages'],
      `expected a first age from ${youngest} to ${oldest - 1}, as in the operating model, got ${ages[0]}`,
    );
  const plusGroup = settings.plusGroup ?? (stock.plusGroup || ages[1] < oldest);
  const onAges = foldAges(stock, ages, plusGroup);
  const isByLength = stock.fishingBy === 'length';
  const mortality = onAges(stock.naturalMortality);
  const chosen = everyIndex(
    settings,
    indices.map(({ name }) => name),
  );
  const catchMass =
    settings.catchMass ?? (stock.monthly && !settings.mass ? massByLength(stock, length) : undefined);
  return {
    ...settings,
    ages,
    plusGroup,
    naturalMortality: settings.naturalMortality ?? (new Set(mortality).size === 1 ? mortality[0] : mortality),
    growth: growthOf(settings.growth ?? {}, length, onAges),
    mass: settings.mass ?? onAges(stock.mass),
    ...(catchMass && { catchMass }),
    maturity: settings.maturity ?? onAges(stock.maturity, stock.mass),
    steepness: settings.steepness ?? stock.steepness,
    recruitmentCurve: settings.recruitmentCurve ?? stock.recruitmentCurve,
    fishingBy: settings.fishingBy ?? stock.fishingBy,
    indices: Object.fromEntries(
      chosen.map(([name, index]) => {
        const known = indices.find((candidate) => candidate.name === name);
        return [
          name,
          known && !index.sizes && !index.omit
            ? indexOf(index, known, stock, onAges, isByLength ? length : undefined)
            : index,
        ];
      }),
    ),
  };
}

function growthOf(written: GrowthSettings, { mean, sd }: KnownLength, onAges: Fold): GrowthSettings {
  if (written.shares) return written;
  const means = onAges(mean);
  const squares = onAges(mean.map((length, i) => length ** 2 + sd[i] ** 2));
  return {
    ...written,
    ...((written.linf ?? written.lengths) === undefined && { lengths: means }),
    ...((written.sd ?? written.cv) === undefined && {
      sd: squares.map((square, i) => Math.sqrt(Math.max(0, square - means[i] ** 2))),
    }),
  };
}

/** Mass at each age's mean length, scaled so that the age's spread of lengths gives its mean mass over the year. */
function massByLength({ meanMass }: StockBiology, { mean, sd, massAt }: KnownLength): MassSettings {
  const rising = range(mean.length).filter(
    (i) => mean.slice(0, i).every((length) => length < mean[i]) && mean[i] > Math.sqrt(3) * sd[i],
  );
  // The three-point Gauss-Hermite rule.
  const averaged = (i: number): number =>
    (massAt(mean[i] - Math.sqrt(3) * sd[i]) + 4 * massAt(mean[i]) + massAt(mean[i] + Math.sqrt(3) * sd[i])) /
    6;
  return {
    lengths: rising.map((i) => mean[i]),
    values: rising.map((i) => (massAt(mean[i]) * meanMass[i]) / averaged(i)),
  };
}

/** `length` is given where the model's lengths are those that a survey in the middle of the year would select on. */
function indexOf(
  written: IndexSettings,
  known: KnownIndex,
  stock: StockBiology,
  onAges: Fold,
  length?: KnownLength,
): IndexSettings {
  const { fleet, selectivityAtAge = [], selectivityAtLength, timing } = known;
  const common = { ...written, timing: written.timing ?? timing };
  if (isDefined(written)) return common;
  if (fleet !== undefined) {
    const breaks = written.breaks ?? stock.fleets.find(({ name }) => name === fleet)?.eraStarts ?? [];
    return { ...common, fleet, ...(breaks.length > 0 && { breaks: [...breaks] }) };
  }
  if (!length || !selectivityAtLength || (timing !== 'mean' && timing !== 0.5))
    return { ...common, selectivity: onAges(selectivityAtAge) };
  const step = Math.max(...length.mean.map((mean, i) => mean + 3 * length.sd[i])) / TABLE_POINTS;
  const lengths = range(TABLE_POINTS + 1).map((point) => Number((point * step).toPrecision(4)));
  return { ...common, selectivity: { type: 'table', lengths, values: lengths.map(selectivityAtLength) } };
}
