/** Anabolism as length to the power chi, against catabolism as length to the power m. 2 and 3 are von Bertalanffy's. */
export interface GeneralisedGrowth {
  readonly linf: number;
  readonly k: number;
  readonly anabolicExponent: number;
  readonly catabolicExponent: number;
}

/**
 * gamma = beta l^(chi-2) - delta l^(m-2), written as k Linf (x^(chi-2) - x^(m-2)) with x = l/Linf so that k is
 * a rate whatever the exponents. Negative above Linf.
 */
export function growthRate(
  { linf, k, anabolicExponent, catabolicExponent }: GeneralisedGrowth,
  length: number,
): number {
  const relative = length / linf;
  return k * linf * (relative ** (anabolicExponent - 2) - relative ** (catabolicExponent - 2));
}

/** The curve that gamma traces when m = 3: L = Linf (1 - E)^(1/X), with X = 3 - chi and E falling as exp(-k X age). */
export function generalisedLength(
  { linf, k, anabolicExponent }: GeneralisedGrowth,
  birthLength: number,
  age: number,
): number {
  const power = 3 - anabolicExponent;
  return linf * (1 - (1 - (birthLength / linf) ** power) * Math.exp(-k * power * age)) ** (1 / power);
}

/** D = u max(gamma, 0) + v. Clipping gamma here alone keeps the equation well posed above Linf. */
export function dispersionAt(
  { perGrowth, constant }: { readonly perGrowth: number; readonly constant: number },
  rate: number,
): number {
  return perGrowth * Math.max(0, rate) + constant;
}
