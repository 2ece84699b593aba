import { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import type { TextRow } from '../read-table.js';
import { BEYOND_ASCII, looksWestern } from './decode.js';

/** For the rows in use of a file whose code page is unknown: a notice if they look Western, or else a refusal. */
export function checkCodePage(file: string, rows: readonly TextRow[], notices: string[]): void {
  const doubtful = rows.flatMap(({ line, cells }) =>
    cells.filter((text) => BEYOND_ASCII.test(text)).map((text) => ({ line, text })),
  );
  if (doubtful.length === 0) return;
  const strange = doubtful.find(({ text }) => !looksWestern(text));
  const { line, text } = strange ?? doubtful[0];
  const finding = `${file}, line ${line}: the file is not UTF-8, and in the code page windows-1252 this reads ${quote(text)}`;
  const fix = 'save it as UTF-8, or set its encoding, as in --set encoding=windows-1251.';
  if (strange) throw new InputError(`${finding}, which looks wrong; ${fix}`);
  notices.push(`${finding}. If that is wrong, ${fix}`);
}
