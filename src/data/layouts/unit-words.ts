// How units and scales are spelt in headers and names.
import { wordsOf } from './header-words.js';

const CATCH_UNITS: [unit: string, spelling: RegExp][] = [
  ['t', /^(m?t|(metric )?ton(ne)?s?|toneladas?|tonn|tonnen|tonnellate)$/],
  ['kg', /^(kgs?|kilos?|kilogram(me)?s?)$/],
  ['numbers', /^(n|nos?|nums?|numbers?( of fish)?|fish|ind|individuals|#)$/],
];
const OTHER_MASS = /^(kt|kiloton(ne)?s?|lbs?|pounds|grams|cwt|quintals?|quintales)$/;
const MULTIPLE = /(?<!\d)(1[ ,.]?)?000(?!\d)|10\^|\b1e\d|thousand|million|tusen|millier|\bmiles de\b|^g$/;
/** "Boats under 10 t" are a class of vessels. */
const SIZE_CLASS = /([<>≤≥]=?|\b(under|over|above|below)|\b\d+ ?(-|to)) ?\d[\d,.]* ?\p{L}+/gu;
/** Outside brackets these are more likely part of a name: N is the north. */
const TOO_COMMON = /^(n|nos?|nums?|fish|ind|number)$/;

const LOG = /^(log|ln|log(ged|arithm\w*)|(log|ln)(cpue|index))$/;
const CENTRED = /\bz ?scores?\b|\banomal(y|ies)\b|\bcent(re|ere)d\b|\bsd units\b/;
/** A "standardised CPUE" is an ordinary index, but as a unit the word may mean a mean of 0. */
const STANDARDISED = /[([] ?standardi[sz]ed( scale| units)? ?[)\]]/i;

export function catchUnit(text: string): string | undefined {
  return CATCH_UNITS.find(([, spelling]) => spelling.test(text))?.[0];
}

/** The unit of catch that a name states: t, kg or numbers, or any other as it is written. */
export function unitInName(name: string): string | undefined {
  const text = name.replace(SIZE_CLASS, ' ');
  const bracketed = /[([](?:in )?([^()[\]]+)[)\]]\s*$/.exec(text.toLowerCase())?.[1].trim() ?? '';
  // "Longline (N)" is the north.
  if (bracketed !== 'n' && catchUnit(bracketed)) return catchUnit(bracketed);
  if (MULTIPLE.test(bracketed) || /^10+ ?(t|kg)/.test(bracketed)) return bracketed;
  const words = wordsOf(text);
  const at = words.findLastIndex(
    (word) => OTHER_MASS.test(word) || (catchUnit(word) !== undefined && !TOO_COMMON.test(word)),
  );
  if (words.length < 2) return undefined;
  if (at < 0) return words.find((word) => /^(thousands|millions)$/.test(word));
  const before = words[at - 1] ?? '';
  return MULTIPLE.test(before) ? `${before} ${words[at]}` : (catchUnit(words[at]) ?? words[at]);
}

/** Whether an index is said to be on a scale that is not proportional to the stock. */
export function namesOtherScale(name: string): boolean {
  const words = wordsOf(name);
  const isLog = words.some(
    (word, at) => LOG.test(word) && !/^(books?|normal|sets?)$/.test(words[at + 1] ?? ''),
  );
  return isLog || CENTRED.test(words.join(' ')) || STANDARDISED.test(name);
}
