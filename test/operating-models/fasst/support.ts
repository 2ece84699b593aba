import { randomStreams } from '../../../src/numerics/random-streams.js';
import { fasst } from '../../../src/operating-models/fasst/index.js';
import { withPreset } from '../../../src/scenarios/cells.js';
import { parseSettings } from '../../../src/settings/parse-settings.js';

export function stockOf(written, demands) {
  const settings = { ...withPreset({ operatingModel: written }).operatingModel };
  delete settings.type;
  return fasst.create(parseSettings(fasst.settings, settings), demands);
}

/** Runs the history. `seen` holds what `look` saw in each year; the truth is worked out when asked for. */
export function run(
  written,
  look = () => undefined,
  { demands, replicate = 1, stock = stockOf(written, demands) } = {},
) {
  const simulation = stock.start(randomStreams(1, replicate));
  const [first, last] = stock.structure.years;
  const seen = Array.from({ length: last - first + 1 }, () => look(simulation.advance()));
  return { seen, truth: () => simulation.truth(), simulation };
}

export const EVERY_LENGTH = { type: 'knife-edge', length: 0 };

/** A short-lived fish on a coarse grid, under a given effort. */
export function smallFish(more = {}, efforts = [0.5, 0.5, 0.5]) {
  return {
    maxAge: 6,
    grid: { to: 120, width: 4 },
    growth: { linf: 100, k: 0.5, dispersion: { constant: 10 } },
    mass: { a: 1e-5, b: 3 },
    maturity: { type: 'logistic', l50: 50, l95: 60 },
    naturalMortality: 0.8,
    recruitment: { r0: 1e6, steepness: 0.8 },
    fleets: { net: { selectivity: { type: 'logistic', l50: 40, l95: 55 } } },
    history: { years: efforts.length, fishing: efforts },
    ...more,
  };
}
