import { inflateRawSync } from 'node:zlib';
import { InputError } from '../../settings/input-error.js';
import { BYTES_PER_MEGABYTE, LIMITS } from '../limits.js';

const END_OF_DIRECTORY = Buffer.from('504b0506', 'hex');
const DEFLATED = 8;
/** In place of a size that is kept in a Zip64 field. */
const SIZE_ELSEWHERE = 0xffffffff;

/** Refuses a zip archive that is no Excel workbook, or would open past the limits whatever sizes it declares. */
export function checkArchive(bytes: Buffer, file: string): void {
  const tooLarge = new InputError(`${file}: unpacks to more than the limit of ${LIMITS.dataMegabytes} MB.`);
  const end = bytes.lastIndexOf(END_OF_DIRECTORY);
  let room = LIMITS.dataMegabytes * BYTES_PER_MEGABYTE;
  let entry = bytes.readUInt32LE(end + 16);
  let isExcel = false;
  let cells = 0;
  for (let left = bytes.readUInt16LE(end + 8); left > 0; left--) {
    const nameLength = bytes.readUInt16LE(entry + 28);
    isExcel ||= /^xl[/\\]/.test(bytes.toString('latin1', entry + 46, entry + 46 + nameLength));
    const declared = bytes.readUInt32LE(entry + 24);
    if (declared !== SIZE_ELSEWHERE && declared > room) throw tooLarge;
    const local = bytes.readUInt32LE(entry + 42);
    const start = local + 30 + bytes.readUInt16LE(local + 26) + bytes.readUInt16LE(local + 28);
    const isPacked = bytes.readUInt16LE(local + 8) === DEFLATED;
    let content = bytes.subarray(start, start + declared);
    try {
      if (isPacked) content = inflateRawSync(bytes.subarray(start), { maxOutputLength: room + 1 });
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge : error;
    }
    const xml = content.toString('latin1');
    room -= (isPacked ? content.length : declared) + sharedFormulaSize(xml);
    if (room < 0) throw tooLarge;
    cells += cellCount(xml);
    if (Math.max(cells, elementCount(xml, 'si')) > LIMITS.workbookCells)
      throw new InputError(
        `${file}: has more cells than the limit of ${LIMITS.workbookCells}. Save the tables as CSV.`,
      );
    entry += 46 + nameLength + bytes.readUInt16LE(entry + 30) + bytes.readUInt16LE(entry + 32);
  }
  if (!isExcel)
    throw new InputError(`${file}: this archive is not an Excel workbook. Save it as .xlsx or CSV.`);
}

/** A cell is the element c, and a stored text is si. */
function elementCount(xml: string, name: string): number {
  const start = new RegExp(String.raw`<(?:\w{1,9}:)?${name}[\s/>]`, 'g');
  let count = 0;
  while (start.test(xml)) count++;
  return count;
}

/** Each cell of a link's range is made on opening, whether or not it is stored. */
function cellCount(xml: string): number {
  let count = elementCount(xml, 'c');
  const columnOf = (letters: string): number =>
    Array.from(letters).reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0);
  const links = xml.matchAll(/hyperlink [^<>]{0,999}?ref="([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)"/g);
  for (const [, left, top, right, bottom] of links)
    count += Math.max(0, (columnOf(right) - columnOf(left) + 1) * (Number(bottom) - Number(top) + 1));
  return count;
}

/** A shared formula is stored once, and written out for every cell that has it. */
function sharedFormulaSize(xml: string): number {
  const lengths = new Map<string, number>();
  let size = 0;
  for (const [, id, formula] of xml.matchAll(/ si="(\d+)"[^<>]{0,200}>([^<]*)/g)) {
    size += lengths.get(id) ?? 0;
    if (formula.length > (lengths.get(id) ?? 0)) lengths.set(id, formula.length);
  }
  return size;
}
