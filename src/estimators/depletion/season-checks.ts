// Which seasons the data can identify, and what the reader must know about those that are fitted.
import { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import type { Assumptions } from './assumptions.js';
import { dateOf, describeDate, describeSeasons, MONTHS } from './calendar.js';
import type { Season } from './seasons.js';

/** Leaves out, with a notice, the seasons that cannot be estimated. Throws if none stands on its own. */
export function usableSeasons(all: readonly Season[], assumptions: Assumptions, notices: string[]): Season[] {
  const flaws = new Map<string, number[]>();
  const usable = all.filter((season) => {
    const flaw = flawOf(season, assumptions);
    if (flaw !== undefined) flaws.set(flaw, [...(flaws.get(flaw) ?? []), season.year]);
    return flaw === undefined;
  });
  const reasons = [...flaws].map(([flaw, years]) => `${describeSeasons(years)}: ${flaw}`);
  if (usable.length === 0) throw new InputError(`no season can be estimated. In ${reasons.join('. In ')}.`);
  notices.push(...reasons.map((reason) => `Left out ${reason}.`));
  if (assumptions.model === 'catch-rate') checkLinked(usable);
  else if (!usable.some(isFished)) {
    const seasons = describeSeasons(usable.map(({ year }) => year));
    throw new InputError(`catch: every catch of ${seasons} is 0, so nothing sets the scale of the stock.`);
  }
  return usable;
}

export function isFished({ catches }: Season): boolean {
  return catches.some((caught) => caught !== 0);
}

function flawOf(season: Season, { model, isPope }: Assumptions): string | undefined {
  const { values, catches, fittedCatches } = season;
  if (new Set(values.map(({ index }) => index)).size === values.length)
    return 'no index has two values in the window, which a decline needs';
  if (isPope && catches.includes(undefined))
    return "pope needs every month's catch, with 0 where there was none";
  if (!isPope && model !== 'catch-rate' && fittedCatches.length === 0 && isFished(season))
    return 'no fitted month has a known catch above 0';
  return undefined;
}

/** Without a catch, one index can be put on another's scale only through seasons that they share. */
function checkLinked(seasons: readonly Season[]): void {
  const linked = new Set([seasons[0].values[0].index]);
  const isLinked = ({ values }: Season): boolean => values.some(({ index }) => linked.has(index));
  for (let known = 0; known < linked.size;) {
    known = linked.size;
    for (const { values } of seasons.filter(isLinked)) for (const { index } of values) linked.add(index);
  }
  const apart = seasons.find((season) => !isLinked(season));
  if (!apart) return;
  throw new InputError(
    `index: ${quote(apart.values[0].index)} of season ${apart.year} shares no season with ${quote(seasons[0].values[0].index)}, ` +
      'so catch-rate cannot put them on one scale. Fit each alone, with the setting indices.',
  );
}

export function noteGaps(seasons: readonly Season[], assumptions: Assumptions, notices: string[]): void {
  const { model, firstMonth, window } = assumptions;
  const note = (isSo: (season: Season) => boolean, text: (seasons: string) => string): void => {
    const years = seasons.filter(isSo).map(({ year }) => year);
    if (years.length > 0) notices.push(text(describeSeasons(years)));
  };
  const { year, months } = seasons[seasons.length - 1];
  if (months < MONTHS) {
    const date = describeDate(dateOf(year, months - 1, firstMonth));
    notices.push(
      `Season ${year} is partial: its depletion and season_f are those so far, to the end of ${date}.`,
    );
  }
  note(
    ({ values, catches }) =>
      values.every(({ step }) => step > window[0]) &&
      catches.slice(0, window[0] + 1).every((caught) => caught === undefined),
    (which) =>
      `The data of ${which} start after the window opens, so the cohort's start is extrapolated further.`,
  );
  if (model === 'catch-rate') {
    notices.push("Model catch-rate counts F only from a season's first fitted month to its last.");
    return;
  }
  note(
    ({ catches }) => catches.includes(undefined),
    (which) =>
      `Some months of ${which} have no known catch, and are taken as fished at the model's F; write 0 if there was none.`,
  );
  note(
    ({ catches }) => catches.includes(0),
    () => 'F is 0 in the months whose catch is 0.',
  );
}
