// eslint-disable-next-line no-restricted-imports -- Loads a library, and does no input or output.
import { createRequire } from 'node:module';

interface SpecialFunctions {
  /** The standard normal distribution function. */
  readonly ndtr: (x: number) => number;
  /** Its inverse. */
  readonly ndtri: (p: number) => number;
  /** The upper tail of the chi-squared distribution. It throws where either tail underflows. */
  readonly chdtrc: (freedom: number, x: number) => number;
  /** The log of the gamma function. */
  readonly lgam: (x: number) => number;
  /** The beta distribution function. */
  readonly incbet: (a: number, b: number, x: number) => number;
}

const load = createRequire(import.meta.url);
let library: SpecialFunctions | undefined;

/** Cephes, loaded on first use. Its CommonJS build is ready at once, whereas its ES module compiles later. */
export function special(): SpecialFunctions {
  try {
    return (library ??= load('cephes') as SpecialFunctions);
  } catch {
    return (library = withoutWebAssembly());
  }
}

/** Under a cap on virtual memory WebAssembly cannot start. Translated to JavaScript, it gives the same bits. */
function withoutWebAssembly(): SpecialFunctions {
  const native: unknown = Reflect.get(globalThis, 'WebAssembly');
  Reflect.set(globalThis, 'WebAssembly', (load('polywasm') as { WebAssembly: unknown }).WebAssembly);
  try {
    return load('cephes') as SpecialFunctions;
  } finally {
    Reflect.set(globalThis, 'WebAssembly', native);
  }
}
