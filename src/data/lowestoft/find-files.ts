// Which file of a Lowestoft folder holds what.
import { InputError } from '../../settings/input-error.js';
import { abridged, quote } from '../../settings/short-text.js';
import type { Listing } from '../folder-listing.js';
import type { Ledger } from '../ledger.js';
import type { FileRole } from '../reading-settings.js';
import { mayHoldTables } from '../table-names.js';
import { type Candidate, candidatesIn } from './candidates.js';
import { type IndexFile, isIndexFile, type Placed, readIndexFile } from './index-file.js';
import { areAlike, assigning, describeRole, holdsLandings, INDEX_ORDER, tidyLabel } from './roles.js';

export type Quantity = Exclude<(typeof INDEX_ORDER)[number], 'catchNumbers'>;
const QUANTITIES = INDEX_ORDER.filter((role) => role !== 'catchNumbers');

/** No fleet has its own. */
const BIOLOGY: readonly FileRole[] = ['mass', 'naturalMortality', 'maturity'];

export interface FleetFiles {
  /** What the name of its file has beside the usual one and the stock's. */
  readonly label: string;
  readonly numbers: Candidate;
  readonly mass?: Candidate;
}

export interface LowestoftFiles {
  readonly fleets: readonly FleetFiles[];
  /** Further files of catch numbers, beside one that stands for the whole catch. */
  readonly spareCatches: readonly Candidate[];
  readonly discards: readonly Candidate[];
  readonly quantities: Partial<Record<Quantity, Candidate>>;
  readonly surveys: readonly Candidate[];
}

/** Undefined if the folder is not a Lowestoft one. */
export function lowestoftFiles(listing: Listing, ledger: Ledger): LowestoftFiles | undefined {
  const { folder } = listing;
  const candidates = candidatesIn(listing, ledger.settings);
  const indexes = candidates.filter(({ text, chosen }) => isIndexFile(text) && chosen !== 'ignore');
  if (indexes.length > 1) {
    const names = abridged(indexes.map(({ name }) => name));
    throw new InputError(
      `${folder}: holds the Lowestoft index files ${names}; give the path of the one to fit.`,
    );
  }
  if (indexes.length === 1)
    return indexedFiles(listing, { file: indexes[0].path, text: indexes[0].text }, ledger);
  const hasCatch = candidates.some(({ named, chosen }) => named === 'catchNumbers' || chosen);
  const plain = candidates.filter(({ isData, isSurvey }) => !isData && !isSurvey).map(({ name }) => name);
  if (!hasCatch && (mayHoldTables(plain) || !candidates.some(({ isData }) => isData))) return undefined;
  const open = candidates.filter(({ chosen }) => chosen === undefined);
  const placed = INDEX_ORDER.flatMap((role) =>
    open.filter(({ named }) => named === role).map((file) => ({ file, role })),
  );
  return gathered(folder, candidates, placed, [], ledger.notices);
}

export function indexedFiles(listing: Listing, index: IndexFile, ledger: Ledger): LowestoftFiles {
  ledger.useFile(index.file);
  const candidates = candidatesIn(listing, ledger.settings);
  const { placed, listed } = readIndexFile(index, candidates, ledger.notices);
  return gathered(listing.folder, candidates, placed, listed, ledger.notices);
}

/** `listed` are the files of the index file, if there is one. */
function gathered(
  folder: string,
  candidates: readonly Candidate[],
  placed: readonly Placed[],
  listed: readonly Candidate[],
  notices: string[],
): LowestoftFiles {
  const chosenAs = (role: FileRole): Candidate[] => candidates.filter(({ chosen }) => chosen === role);
  const placedAs = (role: FileRole): Candidate[] =>
    placed.filter((one) => one.role === role).map(({ file }) => file);
  const stock = stockLabel(placed);
  const labelOf = ({ label }: Candidate): string => tidyLabel(label.replace(new RegExp(stock, 'i'), ''));
  const isPlain = (file: Candidate): boolean => labelOf(file) === '';

  const found = placedAs('catchNumbers');
  const unlanded = found.filter((file) => !(isPlain(file) && holdsLandings(file.name, '')));
  const contenders = unlanded.length > 0 ? unlanded : found;
  const whole = contenders.some(isPlain) ? [onlyOne(folder, contenders.filter(isPlain))] : contenders;
  const catches = [...whole, ...chosenAs('catchNumbers')];
  if (catches.length === 0) throw noCatchError(folder, candidates);
  const labels = catches.map(labelOf);
  const masses = [
    ...chosenAs('catchMass'),
    ...candidates.filter(({ named, chosen }) => named === 'catchMass' && !chosen),
  ];
  const fleets = catches.map((numbers, at) => ({
    label: labels[at],
    numbers,
    mass:
      catches.length > 1 ? masses.find((file) => !isPlain(file) && labelOf(file) === labels[at]) : undefined,
  }));

  const quantities = QUANTITIES.flatMap((role): Placed[] => {
    const ofStock = (file: Candidate): boolean =>
      catches.length === 1 || BIOLOGY.includes(role) || isPlain(file) || !labels.includes(labelOf(file));
    const [chosen, others] = [chosenAs(role), placedAs(role)].map((files) => files.filter(ofStock));
    const best = [chosen, others.filter(isPlain), others].find((files) => files.length > 0);
    return best ? [{ role, file: onlyOne(folder, best) }] : [];
  });
  const taken = [...quantities, ...catches.map((file): Placed => ({ file, role: 'catchNumbers' }))];
  for (const one of taken) checkTitle(one, taken, notices);

  const rest = candidates.filter((file) => !file.chosen && !taken.some((one) => one.file === file));
  const holding = (role: FileRole): Candidate[] =>
    rest.filter(({ named, titled }) => (named ? named === role : titled.includes(role)));
  // The surveys are those that the index file lists, or else all in the folder.
  const surveys = rest.filter(({ isSurvey }) => isSurvey);
  const wanted = surveys.filter((file) => listed.includes(file));
  // Beside an index file may lie the files of other stocks or runs.
  const isRelated = (file: Candidate): boolean => listed.length === 0 || listed.includes(file);
  return {
    fleets,
    spareCatches: holding('catchNumbers').filter((file) => isRelated(file) && !holdsLandings(file.name, '')),
    discards: [...chosenAs('discardNumbers'), ...holding('discardNumbers')],
    quantities: Object.fromEntries(quantities.map(({ role, file }) => [role, file])),
    surveys: [...(wanted.length > 0 ? wanted : surveys), ...chosenAs('survey')],
  };
}

/** What the names of all the files of biology share beside their usual names, such as "cod". */
function stockLabel(placed: readonly Placed[]): string {
  const biology = placed.filter(({ role }) => BIOLOGY.includes(role));
  const labels = new Set(biology.map(({ file }) => file.label.toLowerCase()));
  return labels.size === 1 ? [...labels][0] : '';
}

function onlyOne(folder: string, files: readonly Candidate[]): Candidate {
  if (files.length === 1) return files[0];
  const names = files.map(({ name }) => name);
  throw new InputError(
    `${folder}: holds ${names[0]} and ${abridged(names.slice(1))}; expected only one. ` +
      `Leave the others out, as in ${assigning(names[1], 'ignore')}.`,
  );
}

function noCatchError(folder: string, candidates: readonly Candidate[]): InputError {
  const data = candidates.filter(({ isData }) => isData);
  const likeliest = data.find(({ titled }) => titled.includes('catchNumbers'))?.name ?? 'FILE';
  return new InputError(
    `${folder}: these look like Lowestoft files, but none is named as the catch numbers (cn.dat or canum.txt). ` +
      `Give them the usual names or an index file, or say what each holds, as in ${assigning(likeliest, 'catchNumbers')}.`,
  );
}

/** A title is often copied from another file and left, which earns only a notice. */
function checkTitle({ file, role }: Placed, all: readonly Placed[], notices: string[]): void {
  const { titled, chosen, path, name, title } = file;
  if (chosen || titled.length === 0 || titled.includes(role)) return;
  if (all.some((other) => other.file === file && titled.includes(other.role))) return;
  const finding = `${path}: is read as ${describeRole(role)}, but its title is ${quote(title.trim())}.`;
  const isCopied = all.some((other) => titled.includes(other.role) && other.file.titled.includes(other.role));
  if (!isCopied && !titled.some((other) => areAlike(other, role)))
    throw new InputError(`${finding} Say what it holds, as in ${assigning(name, role)}.`);
  notices.push(finding);
}
