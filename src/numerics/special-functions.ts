// eslint-disable-next-line no-restricted-imports -- Loads a library, and does no input or output.
import { createRequire } from 'node:module';

interface SpecialFunctions {
  /** The standard normal distribution function. */
  readonly ndtr: (x: number) => number;
  /** Its inverse. */
  readonly ndtri: (p: number) => number;
  /** The upper tail of the chi-squared distribution. */
  readonly chdtrc: (freedom: number, x: number) => number;
  /** The log of the gamma function. */
  readonly lgam: (x: number) => number;
  /** The beta distribution function. */
  readonly incbet: (a: number, b: number, x: number) => number;
}

let library: SpecialFunctions | undefined;

/** Cephes, loaded on first use. Its CommonJS build is ready at once, whereas its ES module compiles later. */
export function special(): SpecialFunctions {
  return (library ??= createRequire(import.meta.url)('cephes') as SpecialFunctions);
}
