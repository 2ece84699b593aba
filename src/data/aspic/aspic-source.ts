import { InputError } from '../../settings/input-error.js';
import { abridged, quote } from '../../settings/short-text.js';
import type { CatchRecord, IndexRecord } from '../data-set.js';
import type { Format } from '../data-source.js';
import { checkCodePage } from '../files/code-page.js';
import type { DecodedText } from '../files/decode.js';
import { choosing, describeLines, type Ledger } from '../ledger.js';
import { codeMatcher, noteLikelyCodes } from '../missing-codes.js';
import { inCanonicalOrder } from '../order.js';
import { withoutUndefined } from '../table-form.js';
import { aspicDefaults, seesYearStart, weightingCvs } from './aspic-defaults.js';
import { type AspicSeries, parseAspic } from './parse-aspic.js';

export function isAspic(file: string, text: string): boolean {
  return /\.(a7)?inp$/i.test(file) || /^\s*["']?(FIT|BOT|IRF)\b.*\n.*\n\s*["']?(LOGISTIC|FOX|GEN)/.test(text);
}

/** Each series is an index, and a fleet too if it has catches. */
export function aspicSource(file: string, { text, isGuessed }: DecodedText, ledger: Ledger): Format {
  const { notices, settings } = ledger;
  const parsed = parseAspic(text, file, codeMatcher(settings));
  if (parsed.noteLines.length > 0)
    ledger.leaveOut(file, `the notes after the last series (${describeLines(parsed.noteLines)})`);
  const titled = parsed.series.map((one, position, all) => {
    const isShared = all.some((other) => other !== one && other.title === one.title);
    return isShared ? { ...one, title: `${one.title} (${position + 1})` } : one;
  });
  const series = titled.filter((one) => isWanted(file, one, ledger));
  if (isGuessed)
    checkCodePage(
      file,
      series.map(({ titleLine, title }) => ({ line: titleLine, cells: [title] })),
      notices,
    );
  const catches = series.flatMap(({ title, rows }) =>
    rows.flatMap(({ year, catch: amount }): CatchRecord[] =>
      amount === undefined ? [] : [{ year, fleet: title, catch: amount }],
    ),
  );
  if (catches.length === 0)
    throw new InputError(`${file}: has no catches; expected a series of type CC or CE.`);
  const atYearStart = seesYearStart(series);
  const index = series.flatMap((one) => indexOf(file, one, atYearStart, notices));
  const indices = new Set(index.map((record) => record.index));
  const cvs = weightingCvs(series, indices);
  const weighted = index.map((record) => withoutUndefined({ ...record, cv: cvs.get(record.index) }));
  const data = inCanonicalOrder({ catch: catches, index: weighted });
  return { defaults: aspicDefaults(file, { ...parsed, series }, indices), read: () => data };
}

/** Tells of what is odd in a series, or leaves it out if the setting `columns` says to. */
function isWanted(file: string, { title, type, rows }: AspicSeries, ledger: Ledger): boolean {
  const choice = ledger.choiceOf(title);
  if (choice === 'ignore') {
    ledger.leaveOut(file, `series ${quote(title)}`);
    return false;
  }
  const width = type.startsWith('c') ? 3 : 2;
  const filled = rows.find(({ surplus }) => surplus.some((value) => value > 0));
  if (filled && choice !== 'use')
    throw new InputError(
      `${file}, line ${filled.line}: expected ${width} numbers in a series of type ${type.toUpperCase()}, got more. ` +
        `A catch there would be lost: only types CC and CE have one. To leave the extra numbers out, add ${choosing(title, 'use')}.`,
    );
  if (rows.some(({ surplus }) => surplus.length > 0))
    ledger.leaveOut(file, `the columns of series ${quote(title)} beyond the first ${width}`);
  for (const values of [rows, rows.map((row) => ({ value: row.catch ?? null }))])
    noteLikelyCodes(`${file}, series ${quote(title)}`, values, ledger);
  return true;
}

function indexOf(
  file: string,
  { title, type, rows }: AspicSeries,
  atYearStart: boolean,
  notices: string[],
): IndexRecord[] {
  const shift = atYearStart && type.endsWith('2') ? 1 : 0;
  if (shift > 0)
    notices.push(
      `${file}: index ${quote(title)} is at the end of each year, so is moved to the start of the next.`,
    );
  const zeros: number[] = [];
  const records = rows.flatMap(({ line, year, value, catch: amount }) => {
    // No effort and no catch is a year without fishing.
    if (value === null || (type === 'ce' && (amount === null || (value === 0 && amount === 0)))) return [];
    if (type === 'ce' && value === 0)
      throw new InputError(
        `${file}, line ${line}: a catch with no effort. Write an unknown effort as a negative number.`,
      );
    const observed = type === 'ce' ? (amount ?? 0) / value : value;
    if (observed === 0) zeros.push(line);
    return observed === 0 ? [] : { year: year + shift, index: title, value: observed };
  });
  if (zeros.length > 0)
    notices.push(
      `${file}, line ${abridged(zeros)}: skipped index ${quote(title)} where it is zero, which has no logarithm.`,
    );
  return records;
}
