import type { EquilibriumCurve } from '../../biology/equilibrium.js';
import { peakDepletion } from '../../biology/production.js';
import type { ProductionSettings } from './settings.js';

/** Effort is the harvest rate u = C/B. In equilibrium P(A)/A = u/(1 - u), which has a closed form. */
export function productionEquilibrium({ K, cmax, shape, maxF }: ProductionSettings): EquilibriumCurve {
  const excess = shape - 1;
  // P/A = rate (1 - x^(n-1))/(n - 1), and rate = Cmax n^(n/(n-1)).
  const rate = cmax / peakDepletion(shape) ** shape;
  return {
    maxEffort: maxF,
    at(harvestRate) {
      const demand = harvestRate / (1 - harvestRate) / rate;
      const viability = 1 - excess * demand;
      const logDepletion = excess === 0 ? -demand : Math.log1p(Math.max(-1, -excess * demand)) / excess;
      const biomass = (K * Math.exp(logDepletion)) / (1 - harvestRate);
      return {
        effort: harvestRate,
        f: harvestRate,
        yield: harvestRate * biomass,
        ssb: biomass,
        biomass,
        totalBiomass: biomass,
        viability,
      };
    },
  };
}
