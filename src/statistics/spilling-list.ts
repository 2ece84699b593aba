/** Somewhere outside memory to keep numbers. */
export interface Spill {
  /** Returns the place to read them from. */
  append(values: Float64Array): number;
  read(target: Float64Array, place: number): void;
}

const FIRST_LENGTH = 64;
const BLOCK_LENGTH = 2048;
const EMPTY = new Float64Array(0);

/** A list of numbers that, given a spill, holds only its latest block in memory. */
export class SpillingList {
  private latest = EMPTY;
  private count = 0;
  private spilled = 0;
  /** A place and a length for each block. */
  private readonly blocks: number[] = [];

  constructor(private readonly spill: Spill | undefined) {}

  push(value: number): void {
    if (this.count === this.latest.length) this.makeRoom();
    this.latest[this.count++] = value;
  }

  /** Frees what memory it can. */
  rest(): void {
    if (!this.spill) return;
    this.flush(this.spill);
    this.latest = EMPTY;
  }

  /** In the order in which they came. */
  all(): Float64Array {
    const { blocks, spilled } = this;
    const latest = this.latest.subarray(0, this.count);
    if (spilled === 0) return latest;
    const values = new Float64Array(spilled + latest.length);
    for (let i = 0, start = 0; i < blocks.length; start += blocks[i + 1], i += 2)
      this.spill?.read(values.subarray(start, start + blocks[i + 1]), blocks[i]);
    values.set(latest, spilled);
    return values;
  }

  private makeRoom(): void {
    if (this.spill && this.count >= BLOCK_LENGTH) {
      this.flush(this.spill);
      return;
    }
    const larger = new Float64Array(Math.max(FIRST_LENGTH, 2 * this.count));
    larger.set(this.latest);
    this.latest = larger;
  }

  private flush(spill: Spill): void {
    if (this.count === 0) return;
    this.blocks.push(spill.append(this.latest.subarray(0, this.count)), this.count);
    this.spilled += this.count;
    this.count = 0;
  }
}
