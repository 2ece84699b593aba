import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../settings/input-error.js';
import { decode } from '../files/decode.js';
import { lineError, linesOf } from '../files/number-lines.js';
import { accessing, readBytes } from '../read-text.js';

/** In the order of an index file, each with the names that it goes by in a folder without one. */
const USUAL_NAMES = {
  landings: ['caton', 'la'],
  catchNumbers: ['canum', 'cn'],
  catchMass: ['weca', 'cw'],
  mass: ['west', 'sw'],
  naturalMortality: ['natmor', 'nm'],
  maturity: ['matprop', 'mo'],
  fishingBeforeSpawning: ['fprop', 'pf'],
  mortalityBeforeSpawning: ['mprop', 'pm'],
};

export type Quantity = keyof typeof USUAL_NAMES;
const QUANTITIES = Object.keys(USUAL_NAMES) as Quantity[];

/** Paths, but for `unread`, which holds the names of the folder's other files. */
export interface LowestoftFiles {
  readonly quantities: Partial<Record<Quantity, string>> & { readonly catchNumbers: string };
  readonly surveys: readonly string[];
  readonly unread: readonly string[];
}

const LARGEST_SNIFFED_MEGABYTES = 1;

export function isIndexFile(text: string): boolean {
  const [, second = '', ...names] = text.split('\n', 6).map((line) => line.trim());
  return (
    /^\d+$/.test(second) && names.length === 4 && names.every((name) => /^[^,;\t]*\p{L}[^,;\t]*$/u.test(name))
  );
}

function isSurveyFile(name: string, text: string): boolean {
  const body = text.slice(text.indexOf('\n') + 1);
  return (
    /^(survey|fleet|tun)[^.]*(\.(dat|txt))?$|\.tun$/i.test(name) ||
    /^\s*\d+\b.*\n\s*\S*\p{L}.*\n\s*\d{4}[ \t]+\d{4}/u.test(body)
  );
}

/** Undefined if the folder is not a Lowestoft one. */
export function filesInFolder(folder: string, present: readonly string[]): LowestoftFiles | undefined {
  const texts = textsIn(folder, present);
  const indexes = [...texts].filter(([, text]) => isIndexFile(text));
  if (indexes.length > 1) {
    const names = indexes.map(([name]) => name).join(' and ');
    throw new InputError(
      `${folder}: holds the Lowestoft index files ${names}; give the path of the one to fit.`,
    );
  }
  if (indexes.length === 1) return filesOfIndex(join(folder, indexes[0][0]), indexes[0][1]);
  const named = QUANTITIES.flatMap((quantity) => {
    const found = present.filter((name) =>
      USUAL_NAMES[quantity].includes(name.toLowerCase().replace(/\.(dat|txt)$/, '')),
    );
    if (found.length > 1) throw new InputError(`${folder}: holds ${found.join(' and ')}; expected only one.`);
    return found.map((name) => [quantity, name] as const);
  });
  return named.some(([quantity]) => quantity === 'catchNumbers')
    ? gathered(folder, texts, named, [])
    : undefined;
}

export function filesOfIndex(file: string, text: string): LowestoftFiles {
  const folder = dirname(file);
  const present = accessing(folder, () => readdirSync(folder)).sort();
  const lines = linesOf(text, file).filter(({ line }) => line > 2);
  // These were written on Windows, often with the folder of another machine.
  const names = lines.map((line) => {
    const wanted = line.text.replace(/^.*[/\\]|"/g, '');
    return (
      present.find((name) => name === wanted) ??
      present.find((name) => name.toLowerCase() === wanted.toLowerCase())
    );
  });
  const named = lines.slice(0, QUANTITIES.length).map((line, position) => {
    const name = names[position];
    if (name === undefined) throw lineError(line, `the folder has no file ${JSON.stringify(line.text)}.`);
    return [QUANTITIES[position], name] as const;
  });
  const others = present.filter((name) => name !== basename(file));
  return gathered(folder, textsIn(folder, others), named, names.slice(QUANTITIES.length));
}

/** The surveys are those that the index file lists, or else all in the folder. */
function gathered(
  folder: string,
  texts: ReadonlyMap<string, string>,
  named: readonly (readonly [Quantity, string])[],
  listed: readonly (string | undefined)[],
): LowestoftFiles {
  const others = [...texts.keys()].filter((name) => !named.some(([, taken]) => taken === name));
  const found = others.filter((name) => isSurveyFile(name, texts.get(name) ?? ''));
  const surveys = found.some((name) => listed.includes(name))
    ? found.filter((name) => listed.includes(name))
    : found;
  const paths = named.map(([quantity, name]) => [quantity, join(folder, name)]);
  return {
    quantities: Object.fromEntries(paths) as LowestoftFiles['quantities'],
    surveys: surveys.map((name) => join(folder, name)),
    unread: others.filter((name) => !surveys.includes(name) && !/\.(ya?ml|json)$/i.test(name)),
  };
}

/** The text of each file, or nothing for one that is large, unreadable or not text. */
function textsIn(folder: string, present: readonly string[]): Map<string, string> {
  const textOf = (file: string): string => {
    try {
      return decode(readBytes(file, LARGEST_SNIFFED_MEGABYTES), file).text;
    } catch (error) {
      if (error instanceof InputError) return '';
      throw error;
    }
  };
  const isFile = (name: string): boolean =>
    statSync(join(folder, name), { throwIfNoEntry: false })?.isFile() ?? false;
  return new Map(
    present
      .filter((name) => !name.startsWith('.') && isFile(name))
      .map((name) => [name, textOf(join(folder, name))]),
  );
}
