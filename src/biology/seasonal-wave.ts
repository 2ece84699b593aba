export interface SeasonalWave {
  /** From -1 to 1. Higher lengthens the part of the cycle above zero. */
  readonly offset: number;
  /** In months. */
  readonly period: number;
  /** The wave peaks in the middle of this month. */
  readonly peakMonth: number;
}

/** offset + sin(2 pi t/period + phase), at the middle of a calendar month (1 to 12). */
export function seasonalWave({ offset, period, peakMonth }: SeasonalWave, month: number): number {
  return offset + Math.cos((2 * Math.PI * (month - peakMonth)) / period);
}
