import { join, sep } from 'node:path';
import { expect } from 'vitest';
import { readDataSet } from '../../src/data/read-data-set.js';
import { InputError } from '../../src/settings/input-error.js';
import { scratchFolder } from '../support/helpers.js';

/** Reads one file: as a table of a folder, or on its own if it is stock.csv. Notices lose the folder. */
export function read(file, content) {
  return inFolder(file, content, (folder) => readDataSet(file === 'stock.csv' ? join(folder, file) : folder));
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
