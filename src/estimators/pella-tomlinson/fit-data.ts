import type { DataSet } from '../../data/data-set.js';
import { InputError, settingError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { withoutUnknownLastYear } from '../catch-years.js';
import { yearlyCatch, type YearlyCatch } from '../yearly-catch.js';
import { yearlyIndices, type IndexSettings, type YearlyIndex } from '../yearly-indices.js';
import type { IndexTiming } from './settings.js';

export interface FitData extends YearlyCatch {
  readonly indices: readonly YearlyIndex[];
}

/**
 * The years that an index needs. Its q absorbs one value. If the model's parameters could absorb the rest,
 * an estimated sigma would go to zero and that index alone would decide the fit.
 */
export function yearsNeeded({ indexSd }: IndexSettings, parameterCount: number): number {
  return indexSd === 'estimate' ? parameterCount + 2 : 2;
}

/** Yearly catches and the indices that are long enough to fit. */
export function fitData(
  data: DataSet,
  settings: IndexSettings & { readonly indexTiming: IndexTiming },
  parameterCount: number,
  notices: string[],
): FitData {
  const { catch: records = [], index = [] } = data;
  const atYearStart = settings.indexTiming === 'year-start';
  const hasIndexAtStart = (year: number): boolean =>
    atYearStart && index.some((value) => value.year === year);
  const { firstYear, catches } = yearlyCatch(
    withoutUnknownLastYear(records, hasIndexAtStart, notices),
    notices,
  );
  const lastYear = firstYear + catches.length - 1;
  const all = yearlyIndices(index, settings, [firstYear, lastYear], notices, atYearStart);
  if (all.length === 0) throw new InputError('index: there are no values; expected an index of abundance.');

  const needed = yearsNeeded(settings, parameterCount);
  const indices = all.filter(({ years }) => years.length >= needed);
  const span = `the catch years (${firstYear} to ${lastYear})${settings.indexYears ? ' and indexYears' : ''}`;
  const purpose = settings.indexSd === 'estimate' ? 'to estimate its own sigma' : 'to show a trend';
  for (const { name, years } of all.filter((index) => !indices.includes(index))) {
    const need = `needs ${needed} years within ${span} ${purpose}`;
    if (settings.indices) throw settingError(['indices'], `${quote(name)} ${need}, but has ${years.length}`);
    if (indices.length === 0) {
      throw new InputError(
        `index: none is long enough to fit. ${quote(name)} ${need}, but has ${years.length}.`,
      );
    }
    notices.push(`Index ${quote(name)} is left out: it ${need}.`);
  }
  const informative = indices.reduce((count, { years }) => count + years.length - 1, 0);
  if (informative < parameterCount) {
    throw new InputError(
      `index: ${informative + indices.length} values cannot determine ${parameterCount + indices.length} ` +
        'parameters, counting a q for each index. Fix more of shape, cmax and initialDepletion.',
    );
  }
  return { firstYear, catches, indices };
}
