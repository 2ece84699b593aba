export interface VonBertalanffy {
  readonly linf: number;
  readonly k: number;
  readonly t0: number;
}

/** L = Linf (1 - exp(-k (age - t0))) in cm, and zero before t0. */
export function lengthAtAge({ linf, k, t0 }: VonBertalanffy, age: number): number {
  return Math.max(0, -linf * Math.expm1(-k * (age - t0)));
}

/** W = a L^b, in kg from cm. */
export function massAtLength({ a, b }: { readonly a: number; readonly b: number }, length: number): number {
  return a * length ** b;
}

export const KG_PER_TONNE = 1000;
