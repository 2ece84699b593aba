import type { Preset } from './preset.js';

const YEARS = 35;

/** Effort in each year from 1960, along straight lines between these years' values, and 0 before the first. */
function effortThrough(points: Readonly<Record<number, number>>): number[] {
  const years = Object.keys(points).map(Number);
  return Array.from({ length: YEARS }, (_, position) => {
    const next = years.findIndex((year) => year >= 1960 + position);
    if (next === 0) return years[0] === 1960 + position ? points[years[0]] : 0;
    const [from, to] = [years[next - 1], years[next]];
    const effort = points[from] + ((points[to] - points[from]) * (1960 + position - from)) / (to - from);
    return Number(effort.toFixed(4));
  });
}

const GIANTS = [0, 0, 0, 0, 0, 0, 0, 0, 0, 1];

// The fleets, their ages and their eras are Porch and Turner's. Growth, mass and M are ICCAT's.
export const bluefin: Preset = {
  name: 'bluefin',
  description:
    'West Atlantic bluefin tuna, 1960-1994, with the seven fleets and eras of Porch and Turner. Growth, mass and M ' +
    'are published values; maturity, recruitment, selectivity and effort are illustrative.',
  settings: {
    type: 'age-structured',
    ages: [1, 10],
    naturalMortality: 0.14,
    growth: { linf: 314.9, k: 0.089, t0: -1.13 },
    mass: { a: 1.77054e-5, b: 3.001252 },
    maturity: { type: 'knife-edge', age: 9 },
    recruitment: { r0: 3e5, steepness: 0.8 },
    fleets: {
      'rod-reel': {
        selectivity: [0.5, 1, 0.8, 0.4, 0.2, 0, 0, 0, 0, 0],
        fishing: effortThrough({ 1960: 0.03, 1975: 0.08, 1994: 0.05 }),
      },
      nearshore: {
        selectivity: [0, 0, 0, 0.2, 0.3, 0.4, 0.6, 0.8, 0.9, 1],
        eras: [
          { from: 1967, selectivity: [0, 0, 0, 0, 0, 0.2, 0.4, 0.6, 0.8, 1] },
          { from: 1982, selectivity: [0, 0, 0, 0, 0, 0.3, 0.5, 0.8, 0.9, 1] },
        ],
        fishing: effortThrough({ 1960: 0.02, 1980: 0.07, 1994: 0.05 }),
      },
      'tended-line': { selectivity: GIANTS, fishing: effortThrough({ 1970: 0.01, 1980: 0.03, 1994: 0.02 }) },
      'purse-seine': {
        selectivity: [0, 0, 1, 0.8, 0.5, 0, 0, 0, 0, 0],
        eras: [{ from: 1962, selectivity: [0.4, 0.9, 1, 0.6, 0.3, 0, 0, 0, 0, 0] }],
        fishing: effortThrough({ 1960: 0.04, 1964: 0.2, 1975: 0.2, 1982: 0.06, 1994: 0.04 }),
      },
      'longline-nw': {
        selectivity: [0.05, 0.1, 0.3, 0.5, 0.8, 1, 0.9, 0.8, 0.6, 0],
        eras: [
          { from: 1971, selectivity: [0.1, 0.3, 0.6, 0.8, 0.9, 1, 0.8, 0.6, 0.4, 0] },
          { from: 1989, selectivity: [0.05, 0.1, 0.2, 0.5, 0.8, 1, 1, 0.9, 0.7, 0] },
        ],
        fishing: effortThrough({ 1960: 0.03, 1965: 0.08, 1981: 0.08, 1994: 0.04 }),
      },
      'longline-gulf': {
        selectivity: GIANTS,
        fishing: effortThrough({ 1960: 0.02, 1978: 0.08, 1994: 0.02 }),
      },
      other: {
        selectivity: [0.3, 0.5, 0.7, 0.9, 1, 0.9, 0.8, 0.7, 0.6, 0.6],
        fishing: effortThrough({ 1960: 0.015, 1994: 0.02 }),
      },
    },
    history: { firstYear: 1960, years: YEARS },
  },
};
