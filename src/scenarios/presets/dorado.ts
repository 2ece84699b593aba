import type { Preset } from './preset.js';

// Growth is from Alejo-Plata, Gomez-Marquez and Salgado-Ugarte, for the Gulf of Tehuantepec.
export const dorado: Preset = {
  name: 'dorado',
  description:
    'A fast-growing dorado on FASST, spawned in one month and fished in one season. Linf and k are published ' +
    'values; all else is illustrative.',
  settings: {
    type: 'fasst',
    maxAge: 4,
    grid: { to: 160, width: 2 },
    growth: { linf: 126, k: 1, dispersion: { perGrowth: 0.4, constant: 20 } },
    mass: { a: 1e-5, b: 2.9 },
    maturity: { type: 'logistic', l50: 55, l95: 70 },
    femaleShare: 0.5,
    naturalMortality: 1,
    recruitment: { r0: 5e7, steepness: 0.9, length: 20, season: [0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0] },
    fleets: {
      longline: {
        selectivity: { type: 'logistic', l50: 60, l95: 75 },
        season: [1.2, 1.1, 0.8, 0.4, 0.1, 0.05, 0.02, 0.02, 0.05, 0.2, 0.55, 0.9],
      },
    },
    history: { firstYear: 2000, years: 20, fishing: 'constant' },
    maxF: 10,
  },
};
