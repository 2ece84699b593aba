import { NUMBER_BYTES, writeNumber } from './write-number.js';

const COMMA = 44;

/** Encodes text as it comes, so that no long chain of strings outlives the young generation. */
export class TextBuffer {
  length = 0;
  private buffer = Buffer.allocUnsafeSlow(1024);

  append(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.buffer.write(text, this.length);
  }

  /** Appends a short stretch of what it already holds. */
  repeat(start: number, end: number): void {
    this.reserve(end - start);
    const { buffer } = this;
    let { length } = this;
    for (let i = start; i < end; i++) buffer[length++] = buffer[i];
    this.length = length;
  }

  /** A number, or nothing, and then a comma. */
  appendCell(value: number | null | undefined): void {
    this.reserve(NUMBER_BYTES + 1);
    if (typeof value === 'number') this.length = writeNumber(this.buffer, this.length, value);
    this.buffer[this.length++] = COMMA;
  }

  bytes(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.buffer.buffer, 0, this.length);
  }

  private reserve(bytes: number): void {
    if (this.length + bytes <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(4 * (this.length + bytes));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}
