// Whatever was handed over is either used or named. A reader says only what it used, and the rest is found here.
import { basename } from 'node:path';
import { settingError } from '../settings/input-error.js';
import { abridged, quote, quoted } from '../settings/short-text.js';
import { columnLabel } from './cells.js';
import { columnError, isBlank } from './columns.js';
import type { TableName } from './data-set.js';
import type { TextTable } from './read-table.js';
import type { Choice, ReadingSettings } from './reading-settings.js';
import { hintsAbout } from './table-names.js';

const LONGEST_LIST = 12;

/** The record of one reading of a data set. */
export class Ledger {
  readonly notices: string[] = [];
  /** Each file, sheet, column and row that was not used, in a few words. */
  readonly leftOut: string[] = [];
  private readonly choices: ReadonlyMap<string, Choice>;
  private readonly matched = new Set<string>();
  private readonly usedFiles = new Set<string>();
  /** By workbook. */
  private readonly unusedSheets = new Map<string, Set<string>>();

  /** `isSimulated` allows for patterns that a study may give its data, but that would be slips in real ones. */
  constructor(
    readonly settings: ReadingSettings,
    readonly isSimulated = false,
  ) {
    this.choices = new Map(
      Object.entries(settings.columns ?? {}).map(([name, choice]) => [keyOf(name), choice]),
    );
  }

  /** What the setting `columns` says of a header or a name. */
  choiceOf(name: string | undefined): Choice | undefined {
    if (name === undefined || this.choices.size === 0) return undefined;
    const choice = this.choices.get(keyOf(name));
    if (choice) this.matched.add(keyOf(name));
    return choice;
  }

  useFile(path: string): void {
    this.usedFiles.add(basename(path));
  }

  /** Enters a workbook's sheets, and returns the function that marks one as used. */
  enterSheets(file: string, names: readonly string[]): (name: string) => void {
    const unused = new Set(names);
    this.unusedSheets.set(file, unused);
    return (name) => unused.delete(name);
  }

  /** For a part that a reader passes over on purpose. */
  leaveOut(file: string, part: string): void {
    this.notices.push(`${file}: ignored ${part}.`);
    this.leftOut.push(`${basename(file)} ${part}`);
  }

  /** Once all is read: names the folder's `files` and the sheets that nothing used. */
  close(folder: string, files: readonly string[], wanted: readonly TableName[]): void {
    const stray = Object.keys(this.settings.columns ?? {}).find((name) => !this.matched.has(keyOf(name)));
    if (stray !== undefined)
      throw settingError(
        ['columns'],
        `no column, fleet, index or zone that was read is called ${quote(stray)}`,
      );
    for (const [file, unused] of this.unusedSheets) {
      if (unused.size === 0) continue;
      this.leaveOut(file, `${unused.size === 1 ? 'sheet' : 'sheets'} ${quoted([...unused])}`);
      this.notices.push(...hintsAbout([...unused], wanted).map((hint) => `${file}: the sheet ${hint}`));
    }
    const unread = files.filter((file) => !this.usedFiles.has(file));
    if (unread.length === 0) return;
    this.notices.push(`${folder}: did not read ${abridged(unread, LONGEST_LIST)}.`);
    this.leftOut.push(abridged(unread, LONGEST_LIST));
    const tables = unread.filter((file) => /\.(csv|tsv|xlsx?)$/i.test(file));
    this.notices.push(...hintsAbout(tables, wanted).map((hint) => `${folder}: ${hint}`));
  }

  accountForColumns(table: TextTable, used: ReadonlySet<number>): void {
    const unread = [...table.header.keys()].filter((column) => !used.has(column) && !isBlank(table, column));
    if (unread.length === 0) return;
    const wanted = unread.find((column) => this.choiceOf(table.header[column]) === 'use');
    if (wanted !== undefined)
      throw columnError(table, wanted, 'columns says to use it, but this table has no place for it.');
    const labels = unread.map((column) => columnLabel(table, column));
    this.leaveOut(
      table.file,
      `${unread.length === 1 ? 'column' : 'columns'} ${abridged(labels, LONGEST_LIST)}`,
    );
  }

  /** A row that was dropped without a reason of its own gets a plain notice. */
  accountForRows({ file, lines = [], skipped = [] }: TextTable, used: ReadonlySet<number>): void {
    const unread = lines.filter((line) => !used.has(line));
    if (unread.length === 0) return;
    const explained = new Set(skipped.flatMap((rows) => rows.lines));
    const unexplained = unread.filter((line) => !explained.has(line));
    this.notices.push(...skipped.map(({ notice }) => notice));
    if (unexplained.length > 0) this.notices.push(`${file}: skipped ${describeLines(unexplained)}.`);
    this.leftOut.push(`${basename(file)} ${describeLines(unread)}`);
  }
}

/** The option that settles a doubt about a column or a name. */
export function choosing(name: string, choice: Choice): string {
  return `--set 'columns={${quote(name)}: ${choice}}'`;
}

/** The end of a refusal of something that may or may not be a fleet or an index. */
export function eitherChoice(name: string): string {
  return `Add ${choosing(name, 'ignore')} to leave it out, or "use" in place of "ignore" to take it as it stands.`;
}

export function describeLines(lines: readonly number[]): string {
  return `${new Set(lines).size === 1 ? 'line' : 'lines'} ${abridged(lines)}`;
}

function keyOf(name: string): string {
  return name.trim().normalize('NFC').toLowerCase();
}
