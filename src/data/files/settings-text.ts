import { basename } from 'node:path';
import { InputError } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { LIMITS } from '../limits.js';
import { readBytes } from '../read-text.js';
import { BEYOND_ASCII, decode, isEncoding } from './decode.js';

const DECLARED = /^(?:#\s*)?encoding:\s*["']?([\w-]+)/m;

/** The text of a scenario or settings file. An unknown code page is refused unless it affects only comments. */
export function readSettingsText(file: string): string {
  // The manifest of a run serves as a scenario, and grows with its cells.
  const bytes = readBytes(file, basename(file) === 'manifest.json' ? Infinity : LIMITS.settingsMegabytes);
  const declared = DECLARED.exec(bytes.toString('latin1'))?.[1];
  const { text, isGuessed } = decode(bytes, file, declared && isEncoding(declared) ? declared : undefined);
  // Text copied from a web page has no-break spaces, which YAML would take as part of a key.
  const lines = text
    .split('\n')
    .map((line) => line.replace(/^[^"']*/, (bare) => bare.replaceAll('\u00a0', ' ')));
  const fence = lines.findIndex((line) => line.startsWith('```'));
  if (fence >= 0) throw new InputError(`${file}:${fence + 1}: remove this Markdown code fence (\`\`\`).`);
  const isDoubtful = (line: string): boolean =>
    BEYOND_ASCII.test(line.replace(/^((?:[^"'#]|"[^"]*"|'[^']*')*?)(?<!\S)#.*/, '$1'));
  const doubtful = isGuessed ? lines.findIndex(isDoubtful) : -1;
  if (doubtful < 0) return lines.join('\n');
  throw new InputError(
    `${file}:${doubtful + 1}: the file is not UTF-8, so ${quote(lines[doubtful].trim())} may be misspelt. ` +
      'Save it as UTF-8, or name its code page in a line such as "# encoding: windows-1252".',
  );
}
