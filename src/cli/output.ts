export const EXIT_NOT_PASSED = 1;
export const EXIT_BAD_INPUT = 2;

/** Results go to standard output, and everything else to standard error. */
export function print(text: string): void {
  process.stdout.write(`${text.trimEnd()}\n`);
}

export function printNotices(notices: readonly string[]): void {
  for (const notice of notices) process.stderr.write(`notice: ${notice}\n`);
}

/** For a job's option of that name. */
export function onNotice(notice: string): void {
  printNotices([notice]);
}

export function printError(message: string): void {
  for (const line of message.split('\n')) process.stderr.write(`error: ${line}\n`);
}

/** An argument as a POSIX shell would need it typed. */
export function shellWord(text: string): string {
  return /^[\w%+,./:=@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
