import { inflateRawSync } from 'node:zlib';
import { InputError } from '../../settings/input-error.js';
import { BYTES_PER_MEGABYTE, LIMITS } from '../limits.js';

const END_OF_DIRECTORY = Buffer.from('504b0506', 'hex');
const DEFLATED = 8;
/** In place of a size that is kept in a Zip64 field. */
const SIZE_ELSEWHERE = 0xffffffff;

/** Refuses a zip archive that is no Excel workbook, or unpacks past the limit whatever sizes it declares. */
export function checkArchive(bytes: Buffer, file: string): void {
  const tooLarge = new InputError(`${file}: unpacks to more than the limit of ${LIMITS.dataMegabytes} MB.`);
  const end = bytes.lastIndexOf(END_OF_DIRECTORY);
  let room = LIMITS.dataMegabytes * BYTES_PER_MEGABYTE;
  let entry = bytes.readUInt32LE(end + 16);
  let isExcel = false;
  for (let left = bytes.readUInt16LE(end + 8); left > 0; left--) {
    const nameLength = bytes.readUInt16LE(entry + 28);
    isExcel ||= /^xl[/\\]/.test(bytes.toString('latin1', entry + 46, entry + 46 + nameLength));
    const declared = bytes.readUInt32LE(entry + 24);
    if (declared !== SIZE_ELSEWHERE && declared > room) throw tooLarge;
    const local = bytes.readUInt32LE(entry + 42);
    const start = local + 30 + bytes.readUInt16LE(local + 26) + bytes.readUInt16LE(local + 28);
    try {
      const isPacked = bytes.readUInt16LE(local + 8) === DEFLATED;
      room -= isPacked
        ? inflateRawSync(bytes.subarray(start), { maxOutputLength: room + 1 }).length
        : declared;
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge : error;
    }
    if (room < 0) throw tooLarge;
    entry += 46 + nameLength + bytes.readUInt16LE(entry + 30) + bytes.readUInt16LE(entry + 32);
  }
  if (!isExcel)
    throw new InputError(`${file}: this archive is not an Excel workbook. Save it as .xlsx or CSV.`);
}
