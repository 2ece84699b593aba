import {
  type Document,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from 'yaml';
import { readSettingsText } from '../data/files/settings-text.js';
import { checkAliases, checkYamlShape } from '../data/files/yaml-limits.js';
import { InputError, messageOf, type SettingPath } from '../settings/input-error.js';
import { quote, shortened } from '../settings/short-text.js';
import { isTree, type Tree } from '../settings/tree.js';

/** Settings together with where they were written. */
export interface SettingsSource {
  readonly tree: Tree;
  /** The place of the setting or, failing that, of the nearest section around it. */
  readonly locate: (path: SettingPath) => string | undefined;
}

// A key is the text that was typed, so the area 27.10 is not 27.1.
const YAML_OPTIONS = { prettyErrors: false, merge: true, stringKeys: true };

const LONGEST_REASON = 200;

/** Reads YAML or JSON. `label` is what errors call the file. */
export function readSettingsFile(file: string, label = file): SettingsSource {
  const lineCounter = new LineCounter();
  const text = readSettingsText(file);
  checkYamlShape(text, label);
  const document = parseDocument(text, { ...YAML_OPTIONS, lineCounter });
  const placeOf = (offset?: number): string =>
    offset === undefined ? label : `${label}:${lineCounter.linePos(offset).line}`;
  const tree = valueOf(document, placeOf, 1) ?? {};
  if (!isTree(tree)) throw new InputError(`${label}: expected a map of settings, such as "key: value" lines`);
  return { tree, locate: (path) => placeOf(offsetOf(document.contents, path)) };
}

/** Reads the value of one setting, written as YAML. */
export function parseSettingValue(text: string, label: string): unknown {
  checkYamlShape(text, label);
  const document = parseDocument(text, YAML_OPTIONS);
  if (document.contents === null) throw new InputError(`${label}: expected a value`);
  return valueOf(document, () => label, 0);
}

/** YAML reads a key with nothing after it as null, which removes a setting. From `strictDepth` on, it is refused. */
function valueOf(document: Document, placeOf: (offset?: number) => string, strictDepth: number): unknown {
  const fault = [...document.errors, ...document.warnings].at(0);
  if (fault) {
    const reason = fault.code === 'NON_STRING_KEY' ? 'expected a name as the key' : fault.message;
    throw new InputError(`${placeOf(fault.pos[0])}: ${shortened(reason, LONGEST_REASON)}`);
  }
  checkAliases(document, placeOf);
  visit(document, {
    Pair(_, { key, value }, ancestors) {
      if (!isScalar(key)) return;
      const isEmpty = value === null || (isScalar(value) && value.value === null && value.source === '');
      if (!isEmpty || ancestors.filter(isPair).length < strictDepth) return;
      throw new InputError(
        `${placeOf(key.range?.[0])}: ${quote(String(key.value))} has no value. ` +
          'Expected "key: value", with {} for all the defaults or null to remove a setting.',
      );
    },
  });
  try {
    return document.toJS({ maxAliasCount: -1 });
  } catch (error) {
    throw new InputError(`${placeOf()}: ${messageOf(error).split('\n')[0]}`);
  }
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
