import type { DataSet } from '../../data/data-set.js';
import { settingError } from '../../settings/input-error.js';
import type { Model } from './model.js';
import { isEstimated } from './parameter-settings.js';
import { isCurve } from './rates.js';
import type { FasstSettings } from './settings.js';

/** Refuses what no data could determine, and settings that would do nothing. */
export function checkSettings({ otoliths = {}, tags = {}, naturalMortality }: FasstSettings): void {
  const isByAge = otoliths.likelihood !== 'gaussian';
  if (isByAge && otoliths.sd !== undefined)
    throw settingError(['otoliths', 'sd'], 'is for likelihood: gaussian only');
  if (!isByAge && otoliths.maxAge !== undefined)
    throw settingError(['otoliths', 'maxAge'], 'only the age-given-length term has a plus group');
  if (isCurve(naturalMortality) && naturalMortality.type !== 'table')
    throw settingError(['naturalMortality'], 'expected one rate, or a table');
  for (const [name, { shedding, tagMortality }] of Object.entries(tags)) {
    if (
      [shedding, tagMortality].every((rate) => isEstimated(rate) && (typeof rate !== 'object' || !rate.prior))
    )
      throw settingError(
        ['tags', name],
        'only the sum of shedding and tagMortality is seen, so fix one or give a prior',
      );
  }
}

/** What was chosen or left unused, and which estimates to distrust. */
export function noticesOn({ settings, parameters, terms, layout, effort }: Model, data: DataSet): string[] {
  const paths = parameters.estimated.map(({ path }) => path);
  const estimates = (key: string): boolean => paths.some((path) => path.includes(key));
  const fits = (table: string): boolean => terms.some(({ component }) => component === table);
  const records = data.effort ?? [];
  const unusedShares = effort.fleets.some(({ name }) => {
    const { season, zones = {} } = settings.fleets?.[name] ?? {};
    const own = records.filter(({ fleet }) => fleet === name);
    const hasShares = Object.values(zones).some((ground) => typeof ground === 'number' || 'share' in ground);
    return (
      (season && own.every(({ month }) => month !== undefined)) ||
      (hasShares && own.every(({ zone }) => zone !== undefined))
    );
  });
  const notices: [applies: boolean, notice: string][] = [
    [
      true,
      'The SDs of the deviations and the variance factor of the lengths are fixed, since the mode cannot estimate them. ' +
        'Selectivity and availability have a fixed scale, which catchability carries.',
    ],
    [settings.initialEffort === undefined, 'The stock starts unfished; initialEffort can say otherwise.'],
    [unusedShares, "Effort that has its month and zone is not divided by a fleet's season or shares."],
    [!fits('lengths'), 'Without length samples, little determines selectivity, growth or M.'],
    [estimates('movement') && !fits('tags'), 'Without tags, movement is barely estimable.'],
    [
      settings.otoliths !== undefined && !fits('otoliths'),
      'No otoliths are fitted, so their settings are not used.',
    ],
    [
      estimates('reporting') || estimates('fleetReporting') || estimates('initialSurvival'),
      'The reporting and initial survival of tags trade against F.',
    ],
    [
      estimates('naturalMortality') && (estimates('shedding') || estimates('tagMortality')),
      'Tag loss trades against M.',
    ],
    [estimates('steepness'), 'Steepness can be estimated only if SSB has varied widely.'],
    [estimates('perGrowth') && estimates('constant'), 'The two parts of dispersion are strongly correlated.'],
    [estimates('peakMonth'), 'The peak of a wave has several optima; try other starts.'],
    [
      layout.zones.length < layout.places.length,
      'Merged zones take the growth, steepness and spawning season of the first of them, and the sum of their ' +
        'recruit shares, without the priors, bounds or phases of those. Borders within them are dropped, and of borders that fall side by side the first is kept.',
    ],
  ];
  return notices.filter(([applies]) => applies).map(([, notice]) => notice);
}
