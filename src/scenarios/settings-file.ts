import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { readText } from '../data/read-text.js';
import { InputError, messageOf, type SettingPath } from '../settings/input-error.js';
import { isTree, type Tree } from '../settings/tree.js';

/** Settings together with where they were written. */
export interface SettingsSource {
  readonly tree: Tree;
  /** The place of the setting or, failing that, of the nearest section around it. */
  readonly locate: (path: SettingPath) => string | undefined;
}

/** Reads YAML or JSON. `label` is what errors call the file. */
export function readSettingsFile(file: string, label = file): SettingsSource {
  const lineCounter = new LineCounter();
  const document = parseDocument(readText(file), { lineCounter, prettyErrors: false, merge: true });
  const placeOf = (offset: number): string => `${label}:${lineCounter.linePos(offset).line}`;
  const fault = [...document.errors, ...document.warnings].at(0);
  if (fault) throw new InputError(`${placeOf(fault.pos[0])}: ${fault.message}`);
  let tree: unknown;
  try {
    // A structure that holds itself, by an alias, fails here rather than later.
    tree = document.toJS() ?? {};
    JSON.stringify(tree);
  } catch (error) {
    throw new InputError(`${label}: ${messageOf(error).split('\n')[0]}`);
  }
  if (!isTree(tree)) throw new InputError(`${label}: expected a map of settings, such as "key: value" lines`);
  return {
    tree,
    locate(path) {
      const offset = offsetOf(document.contents, path);
      return offset === undefined ? label : placeOf(offset);
    },
  };
}

function offsetOf(node: unknown, path: SettingPath): number | undefined {
  if (path.length === 0) return undefined;
  const [key, ...rest] = path;
  const pair = isMap(node)
    ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
    : undefined;
  const child = isSeq(node) ? node.items[Number(key)] : pair?.value;
  const marker = pair?.key ?? child;
  return offsetOf(child, rest) ?? (isNode(marker) ? marker.range?.[0] : undefined);
}
