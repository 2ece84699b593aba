import type { Preset } from './preset.js';

// Linf and k are from Alejo-Plata, Gomez-Marquez and Salgado-Ugarte, for the Gulf of Tehuantepec.
const GROWTH = { linf: 126, k: 1 };

const COMMON = {
  mass: { a: 1e-5, b: 2.9 },
  maturity: { type: 'logistic', l50: 55, l95: 70 },
  femaleShare: 0.5,
  naturalMortality: 1,
  fleets: {
    longline: {
      selectivity: { type: 'logistic', l50: 60, l95: 75 },
      season: [1.2, 1.1, 0.8, 0.4, 0.1, 0.05, 0.02, 0.02, 0.05, 0.2, 0.55, 0.9],
    },
  },
  history: { firstYear: 2000, years: 20, fishing: 'constant' },
  maxF: 10,
};

export const dorado: Preset = {
  name: 'dorado',
  description:
    'A fast-growing dorado on FASST, spawned in one month and fished in one season. Linf and k are published ' +
    'values; all else is illustrative.',
  settings: {
    type: 'fasst',
    maxAge: 4,
    grid: { to: 160, width: 2 },
    scheme: { splitting: 'strang' },
    growth: { ...GROWTH, dispersion: { perGrowth: 0.4, constant: 20 } },
    recruitment: { r0: 5e7, steepness: 0.9, length: 20, season: [0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0] },
    ...COMMON,
  },
};

export const doradoAges: Preset = {
  name: 'dorado-ages',
  description:
    'The same dorado by age, in monthly steps. Linf and k are published values; all else is illustrative.',
  settings: {
    type: 'age-structured',
    timeStep: 'month',
    ages: [0, 4],
    // FASST's fish hatch in February and do not die until 20 cm. These count from January, so they start
    // later on the curve and in greater numbers, to match by July.
    growth: { ...GROWTH, t0: 0.04, cv: 0.09 },
    recruitment: { r0: 6.5e7, steepness: 0.9 },
    ...COMMON,
  },
};
