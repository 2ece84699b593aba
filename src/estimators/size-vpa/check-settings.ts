// What can be told of the settings without the data.
import { range } from 'd3-array';
import { checkOnePerAge } from '../../biology/curve.js';
import { settingError, under, type SettingPath } from '../../settings/input-error.js';
import { informationFactor } from './information.js';
import { DEFAULT_RECRUITMENT_SD, type SizeVpaSettings } from './settings.js';

/** Refuses settings that contradict each other. Any may still be missing. */
export function checkSettings(settings: SizeVpaSettings): void {
  const { ages, indices = {}, steepness, recruitmentCurve, maturity } = settings;
  if (Array.isArray(maturity) && !maturity.some((share) => share > 0))
    throw settingError(['maturity'], 'all values are 0');
  if (steepness !== undefined && steepness > 1 && recruitmentCurve !== 'ricker')
    throw settingError(
      ['steepness'],
      `expected at most 1 unless recruitmentCurve is ricker, got ${steepness}`,
    );
  for (const [name, index] of Object.entries(indices)) {
    const { information } = index;
    if (information) under(['indices', name], () => informationFactor(information, index));
  }
  if (!ages) return;
  const [first, last] = ages;
  const stray = settings.apparentAges?.find((age) => age < first || age > last);
  if (stray !== undefined)
    throw settingError(['apparentAges'], `expected ages from ${first} to ${last}, got ${stray}`);
  const lists: [SettingPath, unknown][] = [
    ...(['naturalMortality', 'mass', 'catchMass', 'maturity'] as const).map((key): [SettingPath, unknown] => [
      [key],
      settings[key],
    ]),
    ...(['lengths', 'sd', 'shares'] as const).map((key): [SettingPath, unknown] => [
      ['growth', key],
      settings.growth?.[key],
    ]),
    ...Object.entries(indices).map(([name, index]): [SettingPath, unknown] => [
      ['indices', name, 'selectivity'],
      index.selectivity,
    ]),
    ...(settings.mortalityChanges ?? []).map((change, i): [SettingPath, unknown] => [
      ['mortalityChanges', i, 'naturalMortality'],
      change.naturalMortality,
    ]),
  ];
  for (const [path, list] of lists) {
    if (!Array.isArray(list)) continue;
    under(path, () => {
      checkOnePerAge(range(list.length), range(first, last + 1));
    });
  }
}

/** Says what was chosen for the user, and what is given to no purpose. */
export function settingNotices(settings: SizeVpaSettings, hasCatch: boolean, lastYear: number): string[] {
  const {
    initialState,
    recruitmentSd,
    mass,
    maturity,
    steepness,
    recruitmentCurve,
    mortalityChanges = [],
  } = settings;
  const missing = Object.entries({ mass, maturity, steepness }).flatMap(([key, value]) =>
    value === undefined ? [key] : [],
  );
  const lost = mass
    ? maturity
      ? 'reference points'
      : 'SSB or reference points'
    : 'biomass, SSB or reference points';
  const notices: [applies: boolean, text: string][] = [
    [
      !initialState,
      'The stock is taken to be unfished in the first year; initialState: free estimates it instead.',
    ],
    [
      !recruitmentSd,
      `Log recruits are held to their mean with an SD of ${DEFAULT_RECRUITMENT_SD}; recruitmentSd sets another, or none.`,
    ],
    [
      missing.length > 0,
      `Without ${new Intl.ListFormat('en-GB').format(missing)} there are no estimates of ${lost}.`,
    ],
    [missing.length === 0 && !recruitmentCurve, 'Reference points assume a Beverton-Holt curve.'],
    [
      !hasCatch && (settings.catchUnit ?? settings.borrowLengths) !== undefined,
      'catchUnit and borrowLengths are not used without a catch table.',
    ],
    [
      mortalityChanges.some(({ from }) => from > lastYear),
      'Changes of M after the last year of the catch are not used.',
    ],
  ];
  return notices.flatMap(([applies, text]) => (applies ? [text] : []));
}
