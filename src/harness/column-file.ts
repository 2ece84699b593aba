import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { accessing } from '../data/read-text.js';

/** About how many numbers a table holds in memory before it writes them. */
const BLOCK_SIZE = 2 ** 18;

/** A scratch file of numbers. Summaries need every replicate's values, and memory must not grow with them. */
export class ColumnFile {
  private readonly descriptor: number;
  private bytes = 0;

  constructor(private readonly path: string) {
    this.descriptor = accessing(path, () => openSync(path, 'wx+'));
  }

  /** Returns the byte at which the values start. */
  append(values: Float64Array): number {
    accessing(this.path, () => {
      writeFileSync(this.descriptor, values);
    });
    return (this.bytes += values.byteLength) - values.byteLength;
  }

  read(target: Float64Array, byte: number): void {
    const size = accessing(this.path, () => readSync(this.descriptor, target, 0, target.byteLength, byte));
    if (size !== target.byteLength) throw new Error(`${this.path} was cut short while the run was using it.`);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** A table that is written by row and read by column. A short row is filled out with NaN. */
export class ColumnTable {
  /** Of the longest row. */
  width = 0;
  private rows = 0;
  private waiting: Float64Array[] = [];
  private readonly blocks: { byte: number; firstRow: number; rows: number; width: number }[] = [];

  constructor(private readonly file: ColumnFile) {}

  add(row: Float64Array): void {
    this.waiting.push(row);
    this.width = Math.max(this.width, row.length);
    if (this.waiting.length * (this.width + 1) >= BLOCK_SIZE) this.flush();
  }

  flush(): void {
    const { waiting, width } = this;
    const rows = waiting.length;
    if (rows === 0) return;
    const block = new Float64Array(rows * width).fill(NaN);
    waiting.forEach((row, position) => {
      for (let column = 0; column < row.length; column++) block[column * rows + position] = row[column];
    });
    this.blocks.push({ byte: this.file.append(block), firstRow: this.rows, rows, width });
    this.rows += rows;
    this.waiting = [];
  }

  column(position: number): Float64Array {
    this.flush();
    const values = new Float64Array(this.rows).fill(NaN);
    for (const { byte, firstRow, rows, width } of this.blocks) {
      if (position >= width) continue;
      const part = values.subarray(firstRow, firstRow + rows);
      this.file.read(part, byte + position * part.byteLength);
    }
    return values;
  }
}
