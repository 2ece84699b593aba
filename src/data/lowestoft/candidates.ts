// What each file of a folder appears to be, before any is read.
import { join } from 'node:path';
import { greatest, rollup } from 'd3-array';
import { settingError } from '../../settings/input-error.js';
import { abridged, quote } from '../../settings/short-text.js';
import { type Listing, sniffedText } from '../folder-listing.js';
import type { FileRole, ReadingSettings } from '../reading-settings.js';
import { type NameReading, readingsOfName, type Role, rolesOfTitle, tidyLabel } from './roles.js';

export interface Candidate {
  readonly name: string;
  readonly path: string;
  /** Empty for a large file. */
  readonly text: string;
  readonly title: string;
  /** Whether it starts as a file of one quantity by year and age does. */
  readonly isData: boolean;
  readonly isSurvey: boolean;
  /** Its role by its name, by its title, and by the setting `fileRoles`. */
  readonly named?: Role;
  readonly titled: readonly Role[];
  readonly chosen?: FileRole | 'ignore';
  /** What its name has beside the usual one. */
  readonly label: string;
}

const LARGEST_SNIFFED_MEGABYTES = 1;
const BACKUP = /~$|\.(bak|old|orig|tmp)$/i;

export function candidatesIn({ folder, files }: Listing, settings: ReadingSettings): Candidate[] {
  for (const key of ['fileRoles', 'fileUnits'] as const) {
    const stray = Object.keys(settings[key] ?? {}).find((name) => fileCalled(name, files) === undefined);
    if (stray !== undefined)
      throw settingError([key], `${folder} has no file ${quote(stray)}; found ${abridged(files)}`);
  }
  const sniffed = files.map((name) => {
    const path = join(folder, name);
    const text = sniffedText(path, LARGEST_SNIFFED_MEGABYTES);
    const [title, ...below] = text.split('\n', 40);
    const body = below
      .map((line) =>
        line
          .replace(/^\s*#.*/, '')
          .replace(/[\s,;"]+/g, ' ')
          .trim(),
      )
      .filter((line) => line !== '')
      .join('\n');
    const isData =
      /^\d.*\n\d+ \d+\b.*\n\d+ \d+\b.*\n[1235]\b(?! ?[\d.]| NA)/.test(body) && !BACKUP.test(name);
    const isSurvey =
      /^(survey|fleet|tun)[^.]*(\.(dat|txt))?$|\.tun$/i.test(name) ||
      (/^\d.*\n\S*\p{L}.*\n\d{4} \d{4}/u.test(body) && !BACKUP.test(name));
    // A file with just the usual name is taken for what it says, and refused later if it is not.
    const readings = readingsOfName(name).filter(
      ({ label }) => isData || (label === '' && !/\.(csv|prn)$/i.test(name)),
    );
    return { name, path, text, title, isData, isSurvey: isSurvey && !isData, readings };
  });
  const rolesByLabel = rollup(
    sniffed.flatMap(({ readings }) => readings),
    (alike) => new Set(alike.map(({ role }) => role)).size,
    ({ label }) => label.toLowerCase(),
  );
  const support = ({ label }: NameReading): number => rolesByLabel.get(label.toLowerCase()) ?? 0;
  return sniffed.map(({ readings, ...file }) => {
    const titled = file.isData ? rolesOfTitle(file.title) : [];
    // The "cn" of codcn.dat may be chance, unless codcw.dat or the title bears it out.
    const likely = readings.filter((one) => one.isClear || support(one) > 1 || titled.includes(one.role));
    const reading = greatest(likely, (one) => support(one) + Number(titled.includes(one.role)) / 2);
    return {
      ...file,
      titled,
      named: reading?.role,
      label: reading?.label ?? tidyLabel(file.name.replace(/\.\w+$/, '')),
      chosen: entryFor(settings.fileRoles, file.name),
    };
  });
}

/** These were written on Windows, where letter case does not count. */
export function fileCalled(wanted: string, names: readonly string[]): string | undefined {
  return (
    names.find((name) => name === wanted) ?? names.find((name) => name.toLowerCase() === wanted.toLowerCase())
  );
}

/** What a setting that goes by file name says of one. */
export function entryFor<Entry>(
  entries: Readonly<Record<string, Entry>> | undefined,
  name: string,
): Entry | undefined {
  const key = fileCalled(name, Object.keys(entries ?? {}));
  return key === undefined ? undefined : entries?.[key];
}
