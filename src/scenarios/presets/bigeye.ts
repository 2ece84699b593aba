import type { Preset } from './preset.js';

/** Adults leave the tropics to feed while the wave is positive, and juveniles mostly stay. */
function feedingMigration(between: [string, string], peakMonth: number): object {
  return {
    between,
    rate: [0.15, 0.4],
    seasonal: { rate: [0.8, 2], peakMonth },
    juveniles: { rate: [0.05, 0.3] },
  };
}

// Growth and M are from Zhu, Xu, Zhou and Chen, and maturity from ICCAT.
export const bigeye: Preset = {
  name: 'bigeye',
  description:
    'Atlantic bigeye tuna on FASST: four zones and three fleets. Linf, k, M and maturity are published values; ' +
    'all else is illustrative.',
  settings: {
    type: 'fasst',
    maxAge: 15,
    grid: { to: 250, width: 2.5 },
    scheme: { splitting: 'strang' },
    growth: { linf: 217.9, k: 0.23, dispersion: { perGrowth: 0.3, constant: 8 } },
    mass: { a: 2.4e-5, b: 2.98 },
    maturity: { type: 'knife-edge', length: 100 },
    femaleShare: 0.5,
    naturalMortality: 0.39,
    recruitment: { r0: 2e7, steepness: 0.8, length: 30 },
    zones: {
      north: { recruitShare: 0.05 },
      'west-tropics': { recruitShare: 0.25 },
      'east-tropics': { recruitShare: 0.65 },
      south: { recruitShare: 0.05 },
    },
    movement: {
      north: feedingMigration(['west-tropics', 'north'], 6),
      tropics: {
        between: ['east-tropics', 'west-tropics'],
        rate: [0.5, 0.4],
        juveniles: { rate: [0.25, 0.15] },
      },
      south: feedingMigration(['east-tropics', 'south'], 12),
    },
    fleets: {
      longline: {
        selectivity: { type: 'logistic', l50: 115, l95: 140 },
        zones: { north: 0.15, 'west-tropics': 0.4, 'east-tropics': 0.3, south: 0.15 },
        share: 0.65,
      },
      'purse-seine': {
        selectivity: { type: 'dome', peakLength: 50, leftSd: 8, rightSd: 18, final: 0.05 },
        zones: { 'west-tropics': 0.2, 'east-tropics': 0.8 },
        share: 0.25,
      },
      baitboat: {
        selectivity: { type: 'dome', peakLength: 70, leftSd: 15, rightSd: 30, final: 0.1 },
        zones: { north: 0.6, 'east-tropics': 0.4 },
        availability: { base: 0.5, amplitude: 1.5, peakMonth: 7 },
        share: 0.1,
      },
    },
    history: { firstYear: 1980, years: 40 },
  },
};
