import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../../studies', import.meta.url));

/** The commented scenario files that ship with the package, by name. */
export function builtInStudies(): Map<string, string> {
  return new Map(
    readdirSync(FOLDER)
      .sort()
      .map((file) => [parse(file).name, join(FOLDER, file)]),
  );
}
