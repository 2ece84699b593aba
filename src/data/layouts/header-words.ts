// What the words of a header, or of a fleet's name, give away.
import { LIMITS } from '../limits.js';
import type { TextTable } from '../read-table.js';

export const wordSet = (words: string): Set<string> => new Set(words.split(' '));

export const TOTALS = wordSet('total totals tot sum subtotal subtotals overall');
const ADVICE = wordSet(
  'tac tacs tacc advice advised allowable ofl fbar fmsy msy bmsy blim bpa flim fpa btrigger mortality price revenue',
);
const STOCK_SIZES = wordSet('ssb tsb biomass recruits recruitment spawners abundance');
/** A fleet may be called by these, as in "non-quota boats", so they count only among words of this kind. */
const PLAIN_LIMITS = wordSet(
  'quota quotas limit limits stock f r rec acl abc eff exploitation harvest ceiling cap target allocation allowance',
);
const QUALIFIERS = wordSet(
  'agreed annual national eu ices total catch landings final initial adjusted allocated spawning official ' +
    'recommended mean average avg bar size rate age ages at to in of t kt mt kg tons tonnes',
);

const LOWER = /^(l|lo|low|lower|lb|ll|lcl|lci|lwr|min|inf)$/;
const UPPER = /^(u|up|hi|high|upper|ub|ul|ucl|uci|upr|max|sup)$/;
const QUANTILE = /\d ?%|(^|[^a-z])(q|p|pct|perc|quant|quantile|x)[_. ]?0?\.?(025|975|2[._]5|97[._]5)(?!\d)/i;

export function wordsOf(header: string): string[] {
  const spaced = header.slice(0, LIMITS.nameLength).replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

const WORDS = new WeakMap<TextTable['header'], string[][]>();

/** By column. Each header is compared with every other, so they are split once. */
export function headerWords({ header }: TextTable): string[][] {
  const words = WORDS.get(header) ?? header.map(wordsOf);
  WORDS.set(header, words);
  return words;
}

/** Whether a name is that of a limit, advice or fishing rate or, where `isFleet`, of the size of the stock. */
export function namesOtherQuantity(name: string, isFleet: boolean): boolean {
  // "TACs" would be split before its last capital.
  const words = wordsOf(name.replace(/(\p{Lu})s\b/gu, '$1'));
  if (words.some((word) => ADVICE.has(word) || (isFleet && STOCK_SIZES.has(word)))) return true;
  if (isFleet && words.includes('value') && /\b(eur|euros?|usd|gbp|nok|dollars)\b|[€$£]/i.test(name))
    return true;
  const rest = words.filter((word) => !QUALIFIERS.has(word) && !/^\d+$/.test(word));
  if (rest.length === 0 || !rest.every((word) => PLAIN_LIMITS.has(word))) return false;
  // F1 and F2 are fleets, as F is beside A and C, and R is often an index.
  if (rest.every((word) => word.length === 1)) return rest[0] === 'f' && /\d\D+\d|mean|av|bar/i.test(name);
  return isFleet || rest.some((word) => /^(quota|limit)/.test(word));
}

/** Whether a header is one end of an interval: a quantile, or a lower or upper limit whose other end is there too. */
export function namesInterval(header: string, all: readonly (readonly string[])[]): boolean {
  if (QUANTILE.test(header)) return true;
  const words = wordsOf(header);
  return words.some((word, position) => {
    const opposite = LOWER.test(word) ? UPPER : UPPER.test(word) ? LOWER : undefined;
    const isOtherEnd = (other: readonly string[]): boolean =>
      other.length === words.length &&
      other.every((own, at) =>
        at === position ? opposite?.test(own) : own === words[at] || /^\d/.test(own),
      );
    return opposite !== undefined && all.some(isOtherEnd);
  });
}

/** Of these names, one for the whole catch that has its landings or discards beside it. */
export function wholeBesidePart(names: readonly string[]): [whole: string, part: string] | undefined {
  const stemWithout = (name: string, kind: RegExp): string | undefined => {
    const words = wordsOf(name).filter((word) => !TOTALS.has(word));
    return words.some((word) => kind.test(word))
      ? words.filter((word) => !kind.test(word)).join()
      : undefined;
  };
  const parts = new Map(
    names.map((name) => [stemWithout(name, /^(landings?|landed|discards?|discarded)$/), name]),
  );
  for (const whole of names) {
    const stem = stemWithout(whole, /^(catch|catches|removals)$/);
    const part = stem === undefined ? undefined : parts.get(stem);
    if (part !== undefined) return [whole, part];
  }
  return undefined;
}
