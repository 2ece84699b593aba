import { z } from 'zod';
import { recordIn } from './folder-content.js';

/** The names of the files in an output folder that seatrial wrote. */
export const LIST_FILE = '.seatrial-files.json';

/** Anyone can edit a list, so a name that could lead out of the folder is ignored. */
export function staysWithin(name: string): boolean {
  return name !== LIST_FILE && name.split('/').every((part) => !/^\.{0,2}$|[\\:\0]/.test(part));
}

/** Undefined if the folder has none, or something else under that name. */
export function readFileList(folder: string): string[] | undefined {
  return recordIn(folder, LIST_FILE, z.array(z.string()))?.filter(staysWithin);
}

export function formatFileList(names: Iterable<string>): string {
  return `${JSON.stringify([...names].sort(), null, 2)}\n`;
}
