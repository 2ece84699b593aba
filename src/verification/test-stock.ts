import { type GeneralisedGrowth, growthRate } from '../biology/generalised-growth.js';
import { atFaces, type LengthGrid } from '../transport/length-grid.js';
import type { Moments } from './distribution.js';

// Lengths are in cm and times in months. The stock grows at gamma = beta - delta l.
export const BETA = 3;
export const DELTA = 0.015;
export const LINF = BETA / DELTA;

export const GROWTH: GeneralisedGrowth = { linf: LINF, k: DELTA, anabolicExponent: 2, catabolicExponent: 3 };

const TOP = 250;

export function gridOf(width: number): LengthGrid {
  return { from: 0, width, cells: Math.round(TOP / width) };
}

export function growthRatesOn(grid: LengthGrid, growth: GeneralisedGrowth = GROWTH): Float64Array {
  return atFaces(grid, (length) => growthRate(growth, length));
}

/** Under linear growth and constant D, a Gaussian cohort stays Gaussian, with these moments. */
export function ornsteinUhlenbeck(start: Moments, dispersion: number, time: number): Moments {
  const decay = Math.exp(-DELTA * time);
  return {
    mean: LINF + (start.mean - LINF) * decay,
    variance: start.variance * decay ** 2 + (dispersion / DELTA) * (1 - decay ** 2),
  };
}
