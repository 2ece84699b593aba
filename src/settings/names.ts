import { settingError, type SettingPath } from './input-error.js';
import { printable, quote } from './short-text.js';
import { isList, isTree } from './tree.js';

/** Refuses the names that a JavaScript object or a result table would lose. */
export function checkNames(settings: unknown, path: SettingPath = []): void {
  const isShown = path[0] === 'name' || path[0] === 'labels';
  if (typeof settings === 'string' && isShown) checkCharacters(settings, path);
  if (!isTree(settings) && !isList(settings)) return;
  for (const [key, value] of Object.entries(settings)) {
    checkCharacters(key, path);
    if (key.split('.').includes('__proto__'))
      throw settingError([...path, key], 'JavaScript reserves the name "__proto__". Choose another.');
    checkNames(value, [...path, key]);
  }
}

function checkCharacters(name: string, path: SettingPath): void {
  if (printable(name) !== name) throw settingError(path, `the name ${quote(name)} holds a control character`);
}
