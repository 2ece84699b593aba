import { randomStreams } from '../numerics/random-streams.js';
import type { Simulation, Stock } from './operating-model.js';

/** Replicate 1 at the end of its history, unobserved. Its last fleet pattern, which can depend on chance, sets MSY. */
export function pastHistory(stock: Stock, seed: number): Simulation {
  const simulation = stock.start(randomStreams(seed, 1));
  const [firstYear, lastYear] = stock.structure.years;
  for (let year = firstYear; year <= lastYear; year++) simulation.advance();
  return simulation;
}
