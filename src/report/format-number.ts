/** What is printed for a value that cannot be computed. */
export const MISSING = '-';

/** Four significant digits, but whole numbers below a million keep all of theirs. */
export function formatNumber(value: number | null | undefined): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return MISSING;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e6)) return exponential(value, 3);
  return String(size >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

/** A share as a signed percentage and its MCSE, with no more decimals than the MCSE supports. */
export function formatError(estimate: number | null, mcse: number | null): string {
  if (estimate === null) return MISSING;
  const decimals = mcse === null || mcse === 0 ? 1 : mcse >= 0.0095 ? 0 : mcse >= 0.00095 ? 1 : 2;
  const size = Math.abs(100 * estimate);
  const digits = size >= 1e4 ? exponential(size, 1) : size.toFixed(decimals);
  const sign = Number(digits) === 0 ? '' : estimate < 0 ? '-' : '+';
  if (mcse === null) return sign + digits;
  return `${sign}${digits} ±${mcse >= 9.995 ? exponential(100 * mcse, 0) : (100 * mcse).toFixed(decimals)}`;
}

/** A value and its MCSE, down to the MCSE's first digit, but in whole units at least and thousandths at most. */
export function formatEstimate(estimate: number, mcse: number | null): string {
  const rounded = formatNumber(Number(estimate.toFixed(3)));
  if (mcse === null) return rounded;
  if (mcse === 0) return `${rounded} ±0`;
  const decimals = Math.min(Math.max(0, -Math.floor(Math.log10(mcse / 0.95))), 3);
  return `${estimate.toFixed(decimals).replace(/^-(?=[0.]+$)/, '')} ±${mcse.toFixed(decimals)}`;
}

/** A share as a whole percentage. Only none is 0, and only all is 100. */
export function formatShare(share: number | null): string {
  if (share === null) return MISSING;
  const rounded = Math.round(100 * share);
  if (rounded === 0 && share > 0) return '<1';
  return rounded === 100 && share < 1 ? '>99' : String(rounded);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function exponential(value: number, decimals: number): string {
  return value.toExponential(decimals).replace(/\.?0*e\+?/, 'e');
}
