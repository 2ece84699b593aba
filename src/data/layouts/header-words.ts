// What the words of a header, or of a fleet's name, give away.
import { LIMITS } from '../limits.js';
import type { TextTable } from '../read-table.js';

export const wordSet = (words: string): Set<string> => new Set(words.split(' '));

export const TOTALS = wordSet('total totals tot sum subtotal subtotals overall');
const ADVICE = wordSet(
  'tac tacs tacc advice advised allowable ofl fbar fmsy msy bmsy blim bpa flim fpa btrigger mortality price revenue ' +
    'totalkvote totalkvot fangquote fangstkvote hochstfangmenge aflamark heildaraflamark radgjof kvoterad ' +
    'ctp cmp cba odu precio preco prix mortalidad mortalidade mortalite оду',
);
const STOCK_SIZES = wordSet('ssb tsb biomass recruits recruitment spawners abundance');
/** A fleet may be called by these, as in "non-quota boats", so they count only among words of this kind. */
const PLAIN_LIMITS = wordSet(
  'quota quotas limit limits stock f r rec acl abc eff exploitation harvest ceiling cap target allocation allowance ' +
    'targets cuota cuotas cupo cota cotas quote quoten quotum contingent contingente kvote kvoter kvot kvoti kvota ' +
    'kiintio kwota limite limites objetivo objectif obiettivo meta ziel plafond tope avis consejo rad advies ' +
    'empfehlung recomendacion recommandation recommendation квота лимит 漁獲枠 配额',
);
/** No fleet is a rate, though an index may be. */
const RATES = wordSet(
  'rate rates ratio share shares proportion prop fraction percent percentage pct perc tasa taux taxa ' +
    'porcentaje pourcentage percentagem percentuale proporcion andel anteil prozent prosent procent',
);
const SAMPLING = wordSet(
  'hauls tows sets stations samples trips vessels boats hooks days obs observations records nobs nhauls ntows ' +
    'nsets lances muestras estaciones traits stasjoner sem rse ee se sd cv stderr variance',
);
const COUNTING = wordSet('n no nr nb num number of de count total valid positive antall');
const VERSIONS = wordSet('official officially ices wg estimate estimates estimated revised original');
const CATCHES = wordSet('catch catches landings total reported used by as t tonnes');
const QUALIFIERS = wordSet(
  'agreed annual national eu ices total catch landings final initial adjusted allocated spawning official ' +
    'recommended mean average avg bar size rate age ages at to in of t kt mt kg tons tonnes ' +
    'management de del la du des captura capturas capture captures gestion pesca peche anual annuel annuelle ' +
    'asignada acordada nacional totale global fangst avtalt anbefalt norsk tonn toneladas',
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
  const words = wordsOf(
    name
      .replace(/(\p{Lu})s\b/gu, '$1')
      .normalize('NFD')
      .replace(/\p{M}/gu, ''),
  );
  if (isFleet && (words.some((word) => RATES.has(word)) || /(?<!\d ?)%/.test(name))) return true;
  if (words.some((word) => ADVICE.has(word) || (isFleet && STOCK_SIZES.has(word)))) return true;
  if (isFleet && words.includes('value') && /\b(eur|euros?|usd|gbp|nok|dollars)\b|[€$£]/i.test(name))
    return true;
  const rest = words.filter((word) => !QUALIFIERS.has(word) && !/^\d+$/.test(word));
  if (rest.length === 0 || !rest.every((word) => PLAIN_LIMITS.has(word))) return false;
  // F1 and F2 are fleets, as F is beside A and C, and R is often an index.
  if (rest.every((word) => word.length === 1)) return rest[0] === 'f' && /\d\D+\d|mean|av|bar/i.test(name);
  return isFleet || rest.some((word) => /^([qc]uota|kvot|limit)/.test(word));
}

/** Whether a name is only that of an error or a sample size, as "SEM" and "n hauls" are. */
export function namesSampling(name: string): boolean {
  const words = wordsOf(name);
  const rest = words.filter((word) => !COUNTING.has(word));
  // In capitals, SE and EE are a compass point and a country. "n/hauls" is a catch rate.
  if (/^(SE|EE|SD|CV)$|\//.test(name.trim())) return false;
  return words.join(' ') === 'sample size' || (rest.length > 0 && rest.every((word) => SAMPLING.has(word)));
}

/** Whether a name says only whose figure for the catch it is, as "Official landings" does. */
export function namesVersion(name: string): boolean {
  const rest = wordsOf(name).filter((word) => !CATCHES.has(word));
  return rest.length > 0 && rest.every((word) => VERSIONS.has(word));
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
