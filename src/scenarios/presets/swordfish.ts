import type { Preset } from './preset.js';

// Table A1 of Kolody (5th IOTC Working Party on Billfish): female south-west Pacific swordfish, dressed mass.
// prettier-ignore
const LENGTHS = [
  76, 93, 108, 123, 136, 148, 160, 170, 180, 189, 197, 205, 212, 218, 224,
  230, 235, 239, 244, 248, 252, 255, 258, 261, 264, 266, 268, 271, 273, 274,
];
// prettier-ignore
const MASSES = [
  6, 11, 17, 25, 33, 43, 53, 64, 75, 86, 98, 109, 120, 131, 142,
  152, 162, 172, 181, 190, 198, 206, 214, 221, 227, 234, 239, 245, 250, 255,
];

function swordfish(productivity: string, steepness: number, naturalMortality: number): Preset {
  return {
    name: `swordfish-${productivity}`,
    description:
      `Swordfish of ${productivity} productivity (steepness ${steepness}, M ${naturalMortality}), from Kolody's ` +
      'Table A1. R0, the spread of length and the history are illustrative.',
    settings: {
      type: 'age-structured',
      ages: [0, 29],
      naturalMortality,
      growth: { lengths: LENGTHS },
      mass: MASSES,
      maturity: { type: 'table', ages: [7, 11], values: [0, 1] },
      recruitment: { r0: 1e6, steepness },
      fleets: { longline: { selectivity: { type: 'table', ages: [2, 6], values: [0, 1] } } },
      history: { firstYear: 1975, years: 30 },
    },
  };
}

export const swordfishHigh = swordfish('high', 0.8, 0.4);
export const swordfishLow = swordfish('low', 0.4, 0.2);
