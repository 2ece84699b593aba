// Every removal and replacement in an output folder is in this file, and ESLint keeps it so.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { accessing } from '../../data/read-text.js';
import { InputError } from '../../settings/input-error.js';
import { formatFileList, LIST_FILE, readFileList, staysWithin } from './file-list.js';
import { entryAt, filesIn, foldersAbove, isPlainFile, isWithin } from './folder-content.js';

export interface Replacing {
  /** Replace seatrial's own files, and move aside any other that is in the way. Default: false. */
  readonly force?: boolean;
  /** Told of each file that is moved aside. Default: a warning of the process. */
  readonly onNotice?: (notice: string) => void;
}

export class FileInTheWay extends InputError {
  constructor(
    readonly path: string,
    remedy = 'Move it, write elsewhere, or add --force to have it moved aside.',
  ) {
    super(`${path} already exists, and seatrial has no record of writing it. ${remedy}`);
  }
}

/** The files of an output folder that seatrial wrote. Each is listed before it is made, and no other is touched. */
export class OwnedFiles {
  private listed: Set<string>;
  private readonly adopted = new Set<string>();
  readonly hasList: boolean;

  /** Names are relative to the folder, with `/` between their parts. */
  constructor(
    readonly folder: string,
    private readonly options: Replacing,
  ) {
    const names = readFileList(folder);
    this.hasList = names !== undefined;
    this.listed = new Set(names);
  }

  /** Some of them may not exist. */
  get names(): string[] {
    return [...new Set([...this.listed, ...this.adopted])];
  }

  has(name: string): boolean {
    return this.isListed(name) && isPlainFile(this.folder, name);
  }

  /** For files that are proven to be seatrial's in another way. The list takes them in at its next change. */
  adopt(names: readonly string[]): void {
    for (const name of names) this.adopted.add(name);
  }

  /** Unless forced, refuses what is in the way of these files. A name that ends in `/` is a folder. */
  check(names: readonly string[]): void {
    if (this.options.force) return;
    for (const name of [LIST_FILE, ...names]) {
      const obstacle = this.obstacleTo(name);
      if (obstacle === undefined) continue;
      throw new FileInTheWay(join(this.folder, obstacle));
    }
  }

  /** Clears the way for these files, lists them, and makes their folders. */
  claim(names: readonly string[]): void {
    const files = names.filter((name) => !name.endsWith('/'));
    const stray = files.find((name) => !staysWithin(name));
    if (stray !== undefined) throw new Error(`${stray} is not a name within ${this.folder}.`);
    this.check(names);
    for (const name of names) this.clearWayTo(name);
    if (files.length + this.adopted.size > 0) this.updateList(files, []);
    for (const above of new Set(names.flatMap(foldersAbove))) makeFolder(join(this.folder, above));
  }

  write(files: Readonly<Record<string, string>>): void {
    this.claim(Object.keys(files));
    for (const [name, content] of Object.entries(files)) {
      const path = join(this.folder, name);
      accessing(path, () => {
        // Anew, since the old file may have a second name in someone's backup.
        rmSync(path, { force: true });
        writeFileSync(path, content, { flag: 'wx' });
      });
    }
  }

  /** A reader finds the old content or the new, never half of it. */
  writeWhole(name: string, content: string): void {
    const draft = draftOf(name);
    this.claim([name, draft]);
    replaceBy(join(this.folder, draft), join(this.folder, name), content);
    this.updateList([], [draft]);
  }

  /** In the order given, each from the first name to the second. */
  move(moves: readonly (readonly [string, string])[]): void {
    const own = moves.filter(([from]) => this.has(from));
    this.claim(own.map(([, to]) => to));
    for (const [from, to] of own) rename(join(this.folder, from), join(this.folder, to));
    this.remove(own.map(([from]) => from));
  }

  /** In one step. The folder must be one that this process made. */
  moveFolder(from: string, to: string): void {
    const names = this.names.filter((name) => name.startsWith(`${from}/`));
    this.check([to]);
    this.clearWayTo(to);
    this.updateList(
      names.map((name) => to + name.slice(from.length)),
      [],
    );
    rename(join(this.folder, from), join(this.folder, to));
    this.updateList([], names);
  }

  /** Removes those that are listed, in the order given, and the folders that this leaves empty. */
  remove(names: readonly string[]): void {
    const listed = names.filter((name) => this.isListed(name));
    if (listed.length === 0) return;
    // What proves the adopted files may be among the first to go.
    this.updateList([], []);
    for (const name of listed) if (this.has(name)) removeFile(join(this.folder, name));
    for (const above of [...new Set(listed.flatMap(foldersAbove))].sort().reverse())
      if (isWithin(this.folder, `${above}/`)) removeIfEmpty(join(this.folder, above));
    this.updateList([], listed);
  }

  tell(notice: string): void {
    tell(notice, this.options);
  }

  private isListed(name: string): boolean {
    return this.listed.has(name) || this.adopted.has(name);
  }

  private obstacleTo(name: string): string | undefined {
    const above = foldersAbove(name).find((own) => entryAt(join(this.folder, own))?.isDirectory() === false);
    if (above !== undefined || name.endsWith('/')) return above;
    const path = join(this.folder, name);
    const entry = entryAt(path);
    if (!entry || (entry.isDirectory() && filesIn(path).length === 0)) return undefined;
    const isOwn = name === LIST_FILE ? readFileList(this.folder) : entry.isFile() && this.isListed(name);
    return isOwn ? undefined : name;
  }

  private clearWayTo(name: string): void {
    const obstacle = this.obstacleTo(name);
    const path = join(this.folder, obstacle ?? name);
    if (obstacle === undefined) {
      if (!name.endsWith('/') && entryAt(path)?.isDirectory()) removeIfEmpty(path);
      return;
    }
    moveAside(path, this.options);
  }

  /** From the list as it is now, since another command may have written to the folder meanwhile. */
  private updateList(added: readonly string[], removed: readonly string[]): void {
    const stored = readFileList(this.folder);
    this.listed = new Set([...(stored ?? []), ...this.adopted, ...added]);
    this.adopted.clear();
    for (const name of removed) this.listed.delete(name);
    const [path, text] = [join(this.folder, LIST_FILE), formatFileList(this.listed)];
    if (text === formatFileList(stored ?? [])) return;
    if (!stored) {
      this.check([]);
      this.clearWayTo(LIST_FILE);
      makeFolder(this.folder);
    }
    if (this.listed.size === 0) removeFile(path);
    else replaceBy(draftOf(path), path, text);
  }
}

function moveAside(path: string, options: Replacing): void {
  let aside = `${path}.kept`;
  for (let copy = 2; entryAt(aside); copy++) aside = `${path}.kept-${copy}`;
  rename(path, aside);
  tell(`${path} was in the way, and is kept as ${aside}.`, options);
}

export function tell(notice: string, { onNotice }: Replacing): void {
  if (onNotice) onNotice(notice);
  else process.emitWarning(notice);
}

function draftOf(name: string): string {
  return `${name}.${randomBytes(8).toString('hex')}`;
}

function replaceBy(draft: string, path: string, content: string): void {
  accessing(path, () => {
    try {
      writeFileSync(draft, content, { flag: 'wx', flush: true });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

function rename(from: string, to: string): void {
  accessing(from, () => {
    renameSync(from, to);
  });
}

function makeFolder(path: string): void {
  accessing(path, () => mkdirSync(path, { recursive: true }));
}

function removeFile(path: string): void {
  accessing(path, () => {
    rmSync(path, { force: true });
  });
}

export function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds something, or has gone.
  }
}

/** A lock cannot be listed, since only its holder may change the list. The caller must have recognised it. */
export function removeLock(path: string): void {
  removeFile(path);
}

/** The one file that a user names, as in `--out FILE`. A device or a pipe is written to where it is. */
export function putNamedFile(path: string, content: string, options: Replacing): void {
  makeFolder(dirname(path));
  const isStream = existsSync(path) && !statSync(path).isFile();
  if (!isStream && entryAt(path)) moveAside(path, options);
  accessing(path, () => {
    writeFileSync(path, content, { flag: isStream ? 'w' : 'wx' });
  });
}
