/** A small FASST stock in one zone, whose rates do not depend on size. */
export const pond = (more) => ({
  type: 'fasst',
  maxAge: 4,
  grid: { to: 120, width: 4 },
  growth: { linf: 100, k: 0.5 },
  mass: { a: 1e-5, b: 3 },
  maturity: { type: 'knife-edge', length: 50 },
  naturalMortality: 0.4,
  recruitment: { r0: 1e6, steepness: 0.9 },
  fleets: { net: { selectivity: everySize } },
  history: { years: 3, fishing: [0.3, 0.3, 0.3] },
  ...more,
});

export const everySize = { type: 'knife-edge', length: 0 };

/** Two zones. The net fishes unevenly in both, and the hook in the north alone. */
export const lakes = (more) =>
  pond({
    zones: { south: { recruitShare: 3 }, north: { recruitShare: 1 } },
    movement: { strait: { between: ['south', 'north'], rate: [0.3, 0.5] } },
    fleets: {
      net: {
        selectivity: everySize,
        zones: { south: 1, north: 4 },
        season: [3, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1],
      },
      hook: { selectivity: { type: 'logistic', l50: 50, l95: 60 }, zones: { north: 1 } },
    },
    ...more,
  });
