import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { InputError, messageOf } from '../settings/input-error.js';
import { decode } from './files/decode.js';
import { BYTES_PER_MEGABYTE } from './limits.js';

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

/** A file that seatrial wrote, of any size. Its characters come back as they were, whoever's text they are. */
export function readText(file: string): string {
  const bytes = accessing(file, () => readFileSync(file));
  // A file in UTF-16 has a NUL in its header.
  const header = bytes.subarray(0, bytes.indexOf('\n'));
  if (isUtf8(bytes) && bytes.includes('\n') && !header.includes(0))
    return bytes
      .toString('utf8')
      .replace(/^\uFEFF/, '')
      .replaceAll('\r\n', '\n');
  const { text, isGuessed } = decode(bytes, file);
  if (isGuessed)
    throw new InputError(`${file}: this is in another encoding; expected UTF-8, as it was written.`);
  return text;
}

/** A user's file. A pipe has no size to look up, so it is read only as far as the limit. */
export function readBytes(file: string, mostMegabytes: number): Buffer {
  const most = mostMegabytes * BYTES_PER_MEGABYTE;
  const chunks: Buffer[] = [];
  let size = 0;
  accessing(file, () => {
    const descriptor = openSync(file, 'r');
    try {
      if (fstatSync(descriptor).size > most) size = Infinity;
      while (size <= most) {
        const chunk = Buffer.allocUnsafe(2 ** 16);
        const count = readSync(descriptor, chunk);
        if (count === 0) break;
        chunks.push(chunk.subarray(0, count));
        size += count;
      }
    } finally {
      closeSync(descriptor);
    }
  });
  if (size > most) throw new InputError(`${file}: is larger than the limit of ${mostMegabytes} MB.`);
  return Buffer.concat(chunks);
}
