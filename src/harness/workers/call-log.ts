import { Worker } from 'node:worker_threads';
import { type CallWatch, overran, START_UP_SECONDS } from '../../plugins/call-limit.js';
import { checksum } from '../store/checksum.js';
import { SLOT, type Watched } from './watched.js';
import type { Hang, Task } from './work.js';

/** Each hang costs a whole time limit and a new worker, so a function that keeps hanging is given up. */
const HANGS_IN_A_ROW = 2;

/**
 * Shows the watchdog which call a worker's process is in. A replicate is a pure function, so when it is run again
 * the call that hung is known by its number, and fails as if it had thrown.
 */
export class CallLog implements CallWatch {
  private readonly slots = new Float64Array(new SharedArrayBuffer(8 * Object.keys(SLOT).length));
  private readonly counts = new Map<string, number>();
  private hangs: readonly Hang[] = [];

  constructor(
    readonly seconds: number,
    parent: number,
  ) {
    this.rest();
    const workerData: Watched = { slots: this.slots, seconds, parent };
    new Worker(new URL('./watchdog.js', import.meta.url), { workerData }).unref();
  }

  begin({ scenario, hangs = [] }: Task<unknown>, replicate: number): void {
    this.counts.clear();
    this.hangs = hangs;
    this.slots[SLOT.scenario] = scenario;
    this.slots[SLOT.replicate] = replicate;
    this.show(0, START_UP_SECONDS);
  }

  rest(): void {
    this.show(0, -1);
  }

  call<Result>(identify: () => string, grace: number, action: () => Result): Result {
    const name = identify();
    const ordinal = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, ordinal);
    const identity = checksum(Buffer.from(name));
    if (this.hangs.length > 0) this.refuseIfHung(identity, ordinal);
    this.slots[SLOT.identity] = identity;
    this.show(ordinal, grace);
    try {
      return action();
    } finally {
      this.show(0, START_UP_SECONDS);
    }
  }

  private refuseIfHung(identity: number, ordinal: number): void {
    const hung = this.hangs.flatMap(({ call }) => (call?.[0] === identity ? call[1] : []));
    if (hung.includes(ordinal)) throw new Error(overran(this.seconds));
    const endsRow = (last: number, position: number): boolean =>
      last < ordinal && hung[position - HANGS_IN_A_ROW + 1] === last - HANGS_IN_A_ROW + 1;
    if (hung.some(endsRow))
      throw new Error(
        `${overran(this.seconds)} in ${HANGS_IN_A_ROW} calls in a row, and was not called again`,
      );
  }

  private show(ordinal: number, grace: number): void {
    this.slots[SLOT.ordinal] = ordinal;
    this.slots[SLOT.grace] = grace;
    this.slots[SLOT.step]++;
  }
}
