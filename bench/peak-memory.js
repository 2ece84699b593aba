// Preloaded with --import: prints the process's peak resident memory, in kB, as its last line.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => console.log(process.resourceUsage().maxRSS));
