import { closeSync, openSync, readSync } from 'node:fs';
import { unguarded } from './files/formula-guard.js';
import { accessing } from './read-text.js';
import { InputError } from '../settings/input-error.js';

export interface Place {
  readonly byte: number;
  readonly line: number;
}

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const CELL = /(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g;

/** Steps through a result table of any size. Unlike a general CSV parser, it can go back to a place. */
export class CsvCursor {
  /** The current row, which begins at `byte` on `line`. Undefined at the end of the file. */
  cells: readonly string[] | undefined;
  byte = 0;
  line = 1;
  /** Where the current row ends. */
  nextByte = 0;
  private readonly descriptor: number;
  private chunk = Buffer.alloc(0);
  private chunkByte = 0;
  private nextLine = 1;

  constructor(readonly file: string) {
    this.descriptor = accessing(file, () => openSync(file, 'r'));
  }

  advance(): void {
    this.byte = this.nextByte;
    this.line = this.nextLine;
    let text = this.readLine();
    if (text?.includes('"')) {
      while (text.split('"').length % 2 === 0) {
        const rest = this.readLine();
        if (rest === undefined) throw this.error('expected a closing quote');
        text += `\n${rest}`;
      }
      this.cells = Array.from(text.matchAll(CELL), (cell) => cell.at(1)?.replaceAll('""', '"') ?? cell[2]);
    } else {
      this.cells = text === undefined ? undefined : splitAtCommas(text);
    }
    if (text?.includes("'")) this.cells = this.cells?.map(unguarded);
  }

  moveTo({ byte, line }: Place): void {
    this.chunk = Buffer.alloc(0);
    this.chunkByte = this.nextByte = byte;
    this.nextLine = line;
    this.advance();
  }

  error(problem: string): InputError {
    return new InputError(`${this.file}:${this.line}: ${problem}`);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private readLine(): string | undefined {
    for (;;) {
      const start = this.nextByte - this.chunkByte;
      const end = this.chunk.indexOf(LINE_FEED, start);
      if (end >= 0) {
        this.nextByte += end + 1 - start;
        this.nextLine++;
        return this.chunk.toString('utf8', start, this.chunk[end - 1] === CARRIAGE_RETURN ? end - 1 : end);
      }
      const unread = this.chunk.length - start;
      const room = Buffer.allocUnsafe(2 * unread + 2 ** 16);
      const size = accessing(this.file, () => readSync(this.descriptor, room, 0, room.length, this.nextByte));
      this.chunk = room.subarray(0, size);
      this.chunkByte = this.nextByte;
      if (size === 0) return undefined;
      if (size === unread) throw this.error('expected a line break at the end; the file seems cut short');
    }
  }
}

/** Faster than String.split over millions of short rows. */
function splitAtCommas(text: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end = text.indexOf(','); end >= 0; end = text.indexOf(',', start)) {
    cells.push(text.slice(start, end));
    start = end + 1;
  }
  cells.push(text.slice(start));
  return cells;
}
