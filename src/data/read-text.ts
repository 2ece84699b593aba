import { readFileSync } from 'node:fs';
import { InputError, messageOf } from '../settings/input-error.js';

const FILE_FAULTS = new Map([
  ['ENOENT', 'no such file or folder'],
  ['ENOTDIR', 'no such file or folder'],
  ['EACCES', 'permission denied'],
  ['EISDIR', 'expected a file, found a folder'],
]);

/** Runs a file system call on a path that the user gave, reporting its failure as bad input. */
export function accessing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const fault = FILE_FAULTS.get((error as NodeJS.ErrnoException).code ?? '');
    throw new InputError(`${path}: ${fault ?? messageOf(error)}.`);
  }
}

export function readText(file: string): string {
  return decode(
    accessing(file, () => readFileSync(file)),
    file,
  );
}

function decode(bytes: Buffer, file: string): string {
  const refuse = (appearance: string): never => {
    throw new InputError(`${file}: this looks like ${appearance}; expected text saved as UTF-8.`);
  };
  const start = bytes.toString('hex', 0, 4);
  if (start === '504b0304' || start === 'd0cf11e0') refuse('a spreadsheet workbook or an archive');
  if (/^(fffe|feff|..00..00|00..00..)/.test(start)) refuse('UTF-16 text');
  if (bytes.includes(0)) refuse('a binary file');
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    return refuse('text in another encoding, such as a Windows code page');
  }
}
