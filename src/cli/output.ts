import { counted, shortened } from '../settings/short-text.js';

export const EXIT_NOT_PASSED = 1;
export const EXIT_BAD_INPUT = 2;

const LONGEST_LINE = 1000;
const MOST_ERROR_LINES = 20;

/** Results go to standard output, and everything else to standard error. */
export function print(text: string): void {
  process.stdout.write(`${text.trimEnd()}\n`);
}

export function printNotices(notices: readonly string[]): void {
  for (const notice of counted(notices.map((text) => shortened(text, LONGEST_LINE))))
    process.stderr.write(`notice: ${notice}\n`);
}

/** For a job's option of that name. */
export function onNotice(notice: string): void {
  printNotices([notice]);
}

export function printError(message: string): void {
  const lines = counted(message.split('\n').map((line) => shortened(line, LONGEST_LINE)));
  const more = lines.length - MOST_ERROR_LINES;
  // The last line may be the remedy.
  if (more > 1) lines.splice(MOST_ERROR_LINES - 1, more, `... and ${more} more lines`);
  for (const line of lines) process.stderr.write(`error: ${line}\n`);
}

/** An argument as a POSIX shell would need it typed. */
export function shellWord(text: string): string {
  return /^[\w%+,./:=@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
