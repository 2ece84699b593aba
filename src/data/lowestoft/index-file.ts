// A Lowestoft index file lists the others, and their order gives their roles.
import { quote } from '../../settings/short-text.js';
import { type Line, lineError, linesOf } from '../files/number-lines.js';
import type { FileRole } from '../reading-settings.js';
import { type Candidate, fileCalled } from './candidates.js';
import { areAlike, assigning, describeRole, INDEX_ORDER, type Role } from './roles.js';

export interface IndexFile {
  readonly file: string;
  readonly text: string;
}

export interface Placed {
  readonly file: Candidate;
  readonly role: FileRole;
}

interface Listed {
  readonly line: Line;
  readonly file: Candidate;
  readonly place?: FileRole;
}

/** A spreadsheet pads every line to the width of the widest. */
function unpadded(line: string): string {
  return line.replace(/(?<![\s,;])[\s,;]+$/, '').trim();
}

export function isIndexFile(text: string): boolean {
  const [, second = '', ...names] = text.split('\n', 6).map(unpadded);
  return (
    /^\d+$/.test(second) &&
    names.length === 4 &&
    names.every((name) => /^[^,;\t]*$/.test(name) && /\p{L}/u.test(name))
  );
}

/** The roles that the index file gives, and all the files that it lists. */
export function readIndexFile(
  { file: path, text }: IndexFile,
  candidates: readonly Candidate[],
  notices: string[],
): { placed: Placed[]; listed: Candidate[] } {
  const names = candidates.map(({ name }) => name);
  const lines = linesOf(text, path, unpadded).filter(
    ({ line, text: name }) => line > 2 && /[^,;]/.test(name),
  );
  const listed = lines.flatMap((line, position): Listed[] => {
    // They often have the folder of another machine.
    const name = fileCalled(line.text.replace(/^.*[/\\]|"/g, ''), names);
    const file = candidates.find((candidate) => candidate.name === name);
    if (file) return [{ line, file, place: INDEX_ORDER.at(position) }];
    if (position < INDEX_ORDER.length) throw lineError(line, `the folder has no file ${quote(line.text)}.`);
    notices.push(`${path}, line ${line.line}: ignored ${quote(line.text)}, which is no file of the folder.`);
    return [];
  });
  const open = listed.filter(({ file }) => file.chosen === undefined);
  const misplaced = open.find((entry) => isMisplaced(entry, listed));
  const placed = misplaced
    ? withUnlisted(byOwnRoles(open, misplaced, notices), candidates)
    : open.flatMap(({ file, place }) => (place ? { file, role: place } : []));
  return { placed, listed: listed.map(({ file }) => file) };
}

/** A role that the index file skips falls to the file that is named like the rest. */
function withUnlisted(placed: readonly Placed[], candidates: readonly Candidate[]): Placed[] {
  const skipped = INDEX_ORDER.filter((role) => !placed.some((one) => one.role === role));
  const alike = candidates.filter(
    ({ label, chosen }) => !chosen && placed.some(({ file }) => file.label === label),
  );
  return [
    ...placed,
    ...skipped.flatMap((role) => alike.filter(({ named }) => named === role).map((file) => ({ file, role }))),
  ];
}

function ownRoles({ named, titled, isSurvey }: Candidate): readonly Role[] {
  return isSurvey ? ['survey'] : named ? [named] : titled;
}

function isMisplaced({ file, place }: Listed, all: readonly Listed[]): boolean {
  const own = ownRoles(file);
  if (place === undefined || own.length === 0 || own.includes(place)) return false;
  // A file may stand in for its like, unless that one is listed in some other place.
  const isRival = (other: Listed): boolean =>
    other.file !== file && other.place !== place && ownRoles(other.file).join() === place;
  return !own.some((role) => areAlike(role, place)) || all.some(isRival);
}

/** Where the order cannot be right, the files count for what they call themselves, if all of them do so clearly. */
function byOwnRoles(
  listed: readonly Listed[],
  { line, file, place = 'landings' }: Listed,
  notices: string[],
): Placed[] {
  const finding =
    `the usual order has ${describeRole(place)} here, but by its name or title ` +
    `${file.name} holds ${describeRole(ownRoles(file)[0])}.`;
  const unclear = listed.find(({ file: one, place: due }) => {
    const own = ownRoles(one);
    return (
      due &&
      (own.length !== 1 || (one.titled.length > 0 && !one.titled.some((role) => areAlike(role, own[0]))))
    );
  });
  if (unclear)
    throw lineError(
      line,
      `${finding} Correct the order, or say what each file holds, as in ${assigning(file.name, place)}.`,
    );
  notices.push(
    `${line.file}, line ${line.line}: ${finding} The files are read by their names and titles, not their order.`,
  );
  const files = new Set(
    listed
      .filter((entry) => entry.place ?? ownRoles(entry.file)[0] !== 'catchNumbers')
      .map((entry) => entry.file),
  );
  return [...files].flatMap((one) => {
    const role = INDEX_ORDER.find((known) => known === ownRoles(one).join());
    return role ? { file: one, role } : [];
  });
}
