import { join, sep } from 'node:path';
import { utils, write } from '@e965/xlsx';
import { expect } from 'vitest';
import { readDataSet } from '../../src/data/read-data-set.js';
import { InputError } from '../../src/settings/input-error.js';
import { scratchFolder } from '../support/helpers.js';

/** Reads one file: as a table of a folder, or on its own if it is named stock. Notices lose the folder. */
export function read(file, content, settings = {}) {
  return inFolder(file, content, (folder) =>
    readDataSet(file.startsWith('stock.') ? join(folder, file) : folder, settings),
  );
}

export function inFolder(file, content, action) {
  const folder = scratchFolder({ [file]: content });
  const shorten = (text) => text.replaceAll(folder + sep, '');
  try {
    const result = action(folder);
    return result.notices ? { ...result, notices: result.notices.map(shorten) } : result;
  } catch (error) {
    error.message = shorten(error.message);
    throw error;
  }
}

/** The message of the InputError that the action must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  return expect.unreachable('the input was accepted');
}

/** The bytes of a workbook. Each sheet is rows of values or SheetJS cells; `edit` may change the sheets. */
export function workbook(sheets, edit = (book) => book, bookType = 'xlsx') {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  edit(book.Sheets);
  return write(book, { type: 'buffer', bookType, compression: true });
}
