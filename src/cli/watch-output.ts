import { EXIT_BAD_INPUT, printError } from './output.js';

/** Lets the work go on when its output cannot be written, and says so in the exit code, which a full disk cannot lose. */
export function watchOutput(): void {
  let isLost = false;
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      // A reader such as `head` may close the pipe before the output ends.
      if (error.code === 'EPIPE' || isLost) return;
      isLost = true;
      if (stream === process.stdout) printError(`standard output could not be written: ${error.message}`);
    });
  }
  process.on('exit', () => {
    if (isLost) process.exitCode = EXIT_BAD_INPUT;
  });
}
