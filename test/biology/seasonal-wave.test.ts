import { expect, it } from 'vitest';
import { seasonalWave } from '../../src/biology/seasonal-wave.js';

it.each([
  [12, { 4: 1.5, 6: 1, 7: 0.5, 10: -0.5, 1: 0.5 }],
  [6, { 4: 1.5, 5: 1, 7: -0.5, 10: 1.5 }],
])('peaks in its month, with a period of %d', (period, byMonth) => {
  for (const [month, value] of Object.entries(byMonth))
    expect(seasonalWave({ offset: 0.5, period, peakMonth: 4 }, Number(month))).toBeCloseTo(value, 12);
});
