// Ends a worker's process when it hangs or its command has gone. It has a thread of its own, since a call may never return.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { killTree } from '../../plugins/kill-tree.js';
import { SLOT, type Watched } from './watched.js';
import { type Hang, HANG_DESCRIPTOR } from './work.js';

/** Time is counted in ticks, so that a spell in which the process is suspended counts as only one. */
const TICK_SECONDS = 0.1;

const { slots, seconds, parent } = workerData as Watched;
let [step, ticks] = [0, 0];

setInterval(() => {
  if (process.ppid !== parent) killTree(process.pid);
  const seen = slots.slice();
  ticks = seen[SLOT.step] === step ? ticks + 1 : 0;
  step = seen[SLOT.step];
  if (seen[SLOT.grace] < 0 || ticks * TICK_SECONDS < seconds + seen[SLOT.grace]) return;
  const hang: Hang = {
    scenario: seen[SLOT.scenario],
    replicate: seen[SLOT.replicate],
    call: seen[SLOT.ordinal] > 0 ? [seen[SLOT.identity], seen[SLOT.ordinal]] : undefined,
  };
  try {
    writeSync(HANG_DESCRIPTOR, JSON.stringify(hang));
  } finally {
    killTree(process.pid);
  }
}, 1000 * TICK_SECONDS);
