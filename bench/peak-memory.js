// Preloaded with --import: prints the process's peak resident memory, in kB, as its last line.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

// The command sends console.log to standard error.
if (isMainThread) process.on('exit', () => writeSync(1, `${process.resourceUsage().maxRSS}\n`));
