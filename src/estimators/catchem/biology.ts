import { max, min, range } from 'd3-array';
import type { StockRecruitment } from '../../biology/stock-recruitment.js';
import type { Composition } from '../../data/data-set.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { checkAges } from './check-settings.js';
import type { CatchemSettings } from './settings.js';

/** Where an estimate of M starts if the settings give no rate. */
const TYPICAL_MORTALITY = 0.2;

/** What the fit assumes. Lists are by age, and masses in kg. */
export interface Biology {
  readonly ages: readonly number[];
  readonly plusGroup: boolean;
  readonly naturalMortality: readonly number[];
  /** Whether a multiplier of those rates is fitted. */
  readonly estimatesMortality: boolean;
  readonly mass?: readonly number[];
  /** Mass times maturity. */
  readonly spawningMass?: readonly number[];
  readonly recruitment?: Pick<StockRecruitment, 'curve' | 'steepness'>;
}

export function biologyOf(
  settings: CatchemSettings,
  samples: readonly Composition[],
  notices: string[],
): Biology {
  const { plusGroup = true, naturalMortality, mass, maturity } = settings;
  const [first, last] = settings.ages ?? sampledAges(samples, notices);
  checkAges(settings, [first, last]);
  if (naturalMortality === undefined)
    throw settingError(['naturalMortality'], 'missing; expected a rate, a rate for each age, or "estimate"');
  if (maturity && !mass) throw settingError(['maturity'], 'has no effect without mass');
  const ages = range(first, last + 1);
  const isFixed = typeof naturalMortality === 'number' || Array.isArray(naturalMortality);
  const rates = isFixed
    ? naturalMortality
    : naturalMortality === 'estimate'
      ? TYPICAL_MORTALITY
      : naturalMortality.estimate;
  const spawningMass = mass && maturity?.map((share, age) => share * mass[age]);
  if (spawningMass?.every((value) => value === 0))
    throw settingError(['maturity'], 'no age is both mature and has a mass');
  return {
    ages,
    plusGroup,
    naturalMortality: typeof rates === 'number' ? ages.map(() => rates) : rates,
    estimatesMortality: !isFixed,
    mass,
    spawningMass,
    recruitment: recruitmentOf(settings),
  };
}

function recruitmentOf(settings: CatchemSettings): Biology['recruitment'] {
  const { steepness, recruitmentCurve: curve = 'beverton-holt' } = settings;
  if (steepness === undefined) {
    if (settings.recruitmentCurve)
      throw settingError(['recruitmentCurve'], 'has no effect without steepness');
    return undefined;
  }
  if (!settings.maturity) throw settingError(['steepness'], 'has no effect without mass and maturity');
  if (curve === 'beverton-holt' && steepness > 1)
    throw settingError(['steepness'], 'a Beverton-Holt steepness is at most 1');
  return { curve, steepness };
}

function sampledAges(samples: readonly Composition[], notices: string[]): [number, number] {
  const first = min(samples, ({ classes }) => classes[0]) ?? 0;
  const last = max(samples, ({ classes }) => classes.at(-1)) ?? 0;
  if (last <= first) throw new InputError('ages: the samples must cover at least two ages.');
  notices.push(`The model has ages ${first} to ${last}, as the age samples do.`);
  return [first, last];
}
