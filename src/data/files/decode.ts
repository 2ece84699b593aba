import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { InputError } from '../../settings/input-error.js';

export interface DecodedText {
  /** With `\n` for every line ending, and accents composed. */
  readonly text: string;
  /** Nothing gave its code page, so it was read as Windows-1252 and only its ASCII is certain. */
  readonly isGuessed: boolean;
}

export const BEYOND_ASCII = /[^\p{ASCII}\u00a0]/u;

const UNICODE_STARTS: readonly (readonly [RegExp, string])[] = [
  [/^fffe0000/, 'utf-32le'],
  [/^0000feff/, 'utf-32be'],
  [/^(fffe|..00..00)/, 'utf-16le'],
  [/^(feff|00..00..)/, 'utf-16be'],
];

/** Loaded on demand, since most files are UTF-8. */
function iconv(): typeof Iconv {
  return createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
}

export function isEncoding(name: string): boolean {
  return iconv().encodingExists(name);
}

/** A zip archive, as .xlsx is, or the container of the older .xls. */
export function isWorkbook(bytes: Buffer): boolean {
  return ['504b0304', 'd0cf11e0'].includes(bytes.toString('hex', 0, 4));
}

/** `encoding` applies only to bytes that are not Unicode, so that one setting serves a folder of mixed files. */
export function decode(bytes: Buffer, file: string, encoding?: string): DecodedText {
  if (isWorkbook(bytes))
    throw new InputError(`${file}: this looks like a workbook or an archive; expected text.`);
  const start = bytes.toString('hex', 0, 4);
  const wide = UNICODE_STARTS.find(([pattern]) => pattern.test(start))?.[1];
  const isPlain = wide === undefined && isUtf8(bytes);
  const chosen = wide ?? encoding ?? 'windows-1252';
  const raw = isPlain ? bytes.toString('utf8') : iconv().decode(bytes, chosen);
  // DOS editors end a file with Ctrl-Z.
  const body = raw.endsWith('\x1a') ? raw.slice(0, -1) : raw;
  const text = body.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
  const refuse = (position: number, reason: string): never => {
    throw new InputError(`${file}, line ${text.slice(0, position).split('\n').length}: ${reason}`);
  };
  if (text.includes('\0'))
    refuse(text.indexOf('\0'), 'holds a NUL byte, as a binary file does; expected text.');
  if (!isPlain && wide === undefined) refuseMixture(bytes, file);
  const isGuessed = !isPlain && wide === undefined && encoding === undefined;
  if (!isPlain && !isGuessed && text.includes('\uFFFD'))
    refuse(text.indexOf('\uFFFD'), `is not valid ${chosen} text. Save the file as UTF-8.`);
  return { text: text.normalize('NFC'), isGuessed };
}

/** In a file that is partly UTF-8, any one decoding would spell the same name in two ways. */
function refuseMixture(bytes: Buffer, file: string): void {
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  const isValid = (run: string): boolean => isUtf8(Buffer.from(run, 'latin1'));
  const hasAccents = lines.some((line) =>
    /^\xef\xbb\xbf|[a-z]\xc3[\xa0-\xbf]|\xc3[\xa0-\xbf][a-z]/.test(line),
  );
  if (!hasAccents) return;
  const stray = lines.findIndex((line) => !isValid(line));
  const shown = Buffer.from(lines[stray], 'latin1').toString('utf8', 0, 80);
  throw new InputError(
    `${file}, line ${stray + 1}: ${JSON.stringify(shown)} has a byte in another encoding, though the rest of ` +
      'the file is UTF-8. Type that character again and save the file as UTF-8.',
  );
}

/** Whether text read as Windows-1252 looks like Western European words, rather than another script misread. */
export function looksWestern(text: string): boolean {
  const strange = /[^\p{ASCII}\u00a0À-ÖØ-öø-ÿŒœ°±µ²ºª–—‘’“”€]|[À-ÿ]{3}|(?<!\p{L})[À-ÿ]{2}(?!\p{L})/u;
  return !strange.test(text);
}
