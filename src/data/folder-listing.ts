import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../settings/input-error.js';
import { decode } from './files/decode.js';
import { LIMITS } from './limits.js';
import { accessing, readBytes } from './read-text.js';

const TRUTH = 'truth.csv';

/** What Windows and spreadsheets leave in a folder, and hide. */
const HIDDEN = /^(\.|~\$|thumbs\.db$|desktop\.ini$|__MACOSX$)/i;

export interface Listing {
  readonly folder: string;
  /** In order of name, subfolders included. */
  readonly files: readonly string[];
  /** Whether `simulate` wrote it. If so, its truth and settings are not listed. */
  readonly isSimulated: boolean;
}

/** What a folder holds, but for hidden files. */
export function listFolder(folder: string): Listing {
  const names = accessing(folder, () => readdirSync(folder))
    .filter((name) => !HIDDEN.test(name))
    .sort();
  const isSimulated =
    names.includes(TRUTH) &&
    sniffedText(join(folder, TRUTH), LIMITS.dataMegabytes).startsWith('quantity,year,truth');
  const files = isSimulated ? names.filter((name) => name !== TRUTH && !name.endsWith('.yaml')) : names;
  return { folder, files, isSimulated };
}

/** The text of a file, or nothing for one that is large, unreadable or not text. */
export function sniffedText(file: string, mostMegabytes: number): string {
  try {
    if (!accessing(file, () => statSync(file)).isFile()) return '';
    return decode(readBytes(file, mostMegabytes), file).text;
  } catch (error) {
    if (error instanceof InputError) return '';
    throw error;
  }
}
