// A scenario is read synchronously. A module with a top-level await is loaded between two readings.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import type { Jiti } from 'jiti';

const IMPORT = /(await )?jitiImport\("(\.[^"]*|\/[^"]*)"\)/g;

function compiles(code: string): boolean {
  try {
    new Script(code);
    return true;
  } catch {
    return false;
  }
}

/** For compiled code. A class's static block is the one place where `await` can be neither a name nor an operator. */
export function awaitsAtTop(code: string): boolean {
  return (
    /\bawait\b/.test(code) &&
    !compiles(`(class { static {${code}\n} })`) &&
    compiles(`(async () => {${code}\n})`)
  );
}

/**
 * Evaluates a file after those that it imports by path, since jiti would leave those to Node, which never reads a
 * file again. `files` gathers their names, with those of any that are imported later.
 */
export async function evaluateAwaiting(
  jitiFor: (file: string) => Jiti,
  file: string,
  files: Set<string>,
  begun = new Set<string>(),
): Promise<unknown> {
  files.add(file);
  begun.add(file);
  const [jiti, source] = [jitiFor(file), readFileSync(file, 'utf8')];
  const code = jiti.transform({ source, filename: file, ts: /\.[cm]?ts$/.test(file), async: true });
  for (const [call, , name] of code.matchAll(IMPORT)) {
    const imported = resolved(jiti, name);
    if (imported === undefined) continue;
    files.add(imported);
    if (call.startsWith('await') && /\.(m?js|[cm]?ts)$/.test(imported) && !begun.has(imported))
      await evaluateAwaiting(jitiFor, imported, files, begun);
  }
  return await jiti.evalModule(source, { filename: file, async: true, forceTranspile: true });
}

function resolved(jiti: Jiti, name: string): string | undefined {
  const url = jiti.esmResolve(name, { try: true });
  return url?.startsWith('file:') ? fileURLToPath(url) : url;
}
