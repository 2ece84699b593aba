import { type Document, isAlias, isCollection, isNode, isPair, isScalar, Lexer, Parser } from 'yaml';
import { InputError } from '../../settings/input-error.js';
import { shortened } from '../../settings/short-text.js';
import { BYTES_PER_MEGABYTE, LIMITS } from '../limits.js';

interface Extent {
  readonly values: number;
  readonly characters: number;
  readonly depth: number;
}

/** Refuses, before a document is built, the shapes that would exhaust the stack or take minutes. */
export function checkYamlShape(text: string, label: string): void {
  const parser = new Parser();
  const refuse = (reason: string): never => {
    throw new InputError(`${label}:${text.slice(0, parser.offset).split('\n').length}: ${reason}`);
  };
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    // The stack also holds the document and the value being read.
    if (parser.stack.length > LIMITS.nesting + 2)
      refuse(`nested deeper than the limit of ${LIMITS.nesting} levels`);
    const open = parser.stack.at(-1);
    const isMap =
      open?.type === 'block-map' || (open?.type === 'flow-collection' && open.start.source === '{');
    if (isMap && open.items.length > LIMITS.keys)
      refuse(`a map has more keys than the limit of ${LIMITS.keys}`);
  }
}

/** Measures what the aliases would expand to, without expanding them. */
export function checkAliases(document: Document, placeOf: (offset?: number) => string): void {
  const anchored = new Map<string, Extent | 'open'>();
  let aliases = 0;
  const measure = (node: unknown): Extent => {
    const refuse = (reason: string): never => {
      throw new InputError(`${placeOf(isNode(node) ? node.range?.[0] : undefined)}: ${reason}`);
    };
    if (isPair(node)) {
      const [key, value] = [measure(node.key), measure(node.value)];
      return { ...value, characters: key.characters + value.characters };
    }
    if (isAlias(node)) {
      if (++aliases > LIMITS.aliases) refuse(`more aliases than the limit of ${LIMITS.aliases}`);
      const target =
        anchored.get(node.source) ?? refuse(`the alias *${shortened(node.source)} has no anchor above it`);
      return target === 'open'
        ? refuse(`the alias *${shortened(node.source)} is circular: it is inside its own anchor`)
        : target;
    }
    const anchor = isNode(node) ? node.anchor : undefined;
    if (anchor !== undefined) anchored.set(anchor, 'open');
    const extent = (isCollection(node) ? node.items.map(measure) : []).reduce(
      (whole, part) => ({
        values: whole.values + part.values,
        characters: whole.characters + part.characters,
        depth: Math.max(whole.depth, part.depth + 1),
      }),
      { values: 1, characters: isScalar(node) ? (node.source?.length ?? 0) : 0, depth: 0 },
    );
    if (aliases > 0 && extent.values > LIMITS.aliasedValues)
      refuse(`aliases expand this to more values than the limit of ${LIMITS.aliasedValues}`);
    if (extent.characters > LIMITS.aliasedMegabytes * BYTES_PER_MEGABYTE && aliases > 0)
      refuse(`aliases expand this to more text than the limit of ${LIMITS.aliasedMegabytes} MB`);
    if (extent.depth > LIMITS.nesting) refuse(`nested deeper than the limit of ${LIMITS.nesting} levels`);
    if (anchor !== undefined) anchored.set(anchor, extent);
    return extent;
  };
  measure(document.contents);
}
