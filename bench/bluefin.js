// Simulated bluefin data, and settings under which CATCH'EM and the TMB peer fit the same model to them.
const LARVAL = [0, 0, 0, 0, 0, 0, 0, 1, 1, 1];

const blocks = (...eras) => eras.map(([from, ...ages]) => ({ from, ages }));
const FLEETS = {
  'rod-reel': { referenceAge: 2, ages: [1, 5] },
  nearshore: { referenceAge: 10, blocks: blocks([1960, 4, 10], [1967, 6, 10], [1982, 6, 10]) },
  'tended-line': { referenceAge: 10, ages: [10, 10] },
  'purse-seine': { referenceAge: 3, blocks: blocks([1960, 3, 5], [1962, 1, 5]) },
  'longline-nw': { referenceAge: 6, blocks: blocks([1960, 1, 9], [1971, 1, 9], [1989, 1, 9]) },
  'longline-gulf': { referenceAge: 10, ages: [10, 10] },
  other: { referenceAge: 5, ages: [1, 10] },
};
const CPUE_FROM = {
  'rod-reel': 1974,
  nearshore: 1975,
  'tended-line': 1974,
  'longline-nw': 1974,
  'longline-gulf': 1960,
};
const SAMPLED_FROM = { 'rod-reel': 1970, 'tended-line': 1970, other: 1970 };

export const eachOf = (table, valueOf) =>
  Object.fromEntries(Object.keys(table).map((name) => [name, valueOf(name)]));

export function bluefinStudy(lastYear) {
  const index = (from) => ({
    cv: 0.1,
    unit: 'numbers',
    timing: 0.5,
    years: [from, lastYear],
    missingRate: 0.1,
  });
  return {
    name: 'bluefin',
    operatingModel: { preset: 'bluefin', recruitment: { sd: 0.4 }, history: { effortSd: 0.3 } },
    observation: {
      catch: { cv: 0.05, unit: 'numbers' },
      indices: {
        ...eachOf(CPUE_FROM, (name) => index(CPUE_FROM[name])),
        larval: { ...index(1977), selectivity: LARVAL, timing: 0.4 },
      },
      ages: eachOf(FLEETS, (name) => ({ sampleSize: 300, years: [SAMPLED_FROM[name] ?? 1960, lastYear] })),
    },
  };
}

export const WRITTEN = {
  ages: [1, 10],
  naturalMortality: 0.14,
  catchCv: 0.05,
  indexCv: 0.1,
  fleets: FLEETS,
  indices: {
    ...eachOf(CPUE_FROM, (fleet) => ({ fleet, timing: 0.5 })),
    larval: { selectivity: LARVAL, timing: 0.4 },
  },
};
