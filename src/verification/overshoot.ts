import { atCentres } from '../transport/length-grid.js';
import type { Scheme } from '../transport/scheme.js';
import { Solver } from './solver.js';
import { DELTA, gridOf } from './test-stock.js';

const MONTHS = 24;

/** How far a block of fish rises above its exact height, and falls below zero, as shares of that height. */
export interface Ripples {
  readonly overshoot: number;
  readonly undershoot: number;
}

/** Growth alone keeps a block flat, and packs it closer by exp(delta t). */
export function ripplesOf(scheme: Scheme): Ripples {
  const grid = gridOf(1);
  const start = [atCentres(grid, (length) => Number(length > 20 && length < 60))];
  const [numbers] = new Solver(scheme).solve({ grid, step: 0.5, months: MONTHS, start }).numbers;
  const height = Math.exp(DELTA * MONTHS);
  return {
    overshoot: Math.max(0, Math.max(...numbers) / height - 1),
    undershoot: Math.max(0, -Math.min(...numbers) / height),
  };
}
