// The package's exports map hides its own declarations.
declare module 'cephes' {
  export function ndtr(x: number): number;
  export function ndtri(p: number): number;
  export function incbi(a: number, b: number, p: number): number;
}
