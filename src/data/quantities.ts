export interface QuantityDefinition {
  readonly label: string;
  /** Empty for a ratio. Masses are in t in a study, and in the unit of the catch in a fit to files. */
  readonly unit: 't' | 'numbers' | 'per year' | '';
  readonly definition: string;
}

/** The one definition of each quantity. An estimate is scored against the truth of the same name. */
export const QUANTITIES = {
  K: { label: 'K', unit: 't', definition: 'Unfished equilibrium exploitable biomass.' },
  msy: { label: 'MSY', unit: 't', definition: 'Largest equilibrium yearly catch.' },
  bmsy: { label: 'BMSY', unit: 't', definition: 'Exploitable biomass at the start of the year at MSY.' },
  umsy: { label: 'UMSY', unit: 'per year', definition: 'Harvest rate at MSY: MSY over BMSY.' },
  fmsy: { label: 'FMSY', unit: 'per year', definition: 'F at MSY.' },
  ssb0: { label: 'SSB0', unit: 't', definition: 'Unfished equilibrium spawning biomass.' },
  ssbmsy: { label: 'SSBMSY', unit: 't', definition: 'Spawning biomass at MSY.' },
  biomass: {
    label: 'Biomass',
    unit: 't',
    definition:
      'Exploitable biomass at the start of the year: mass weighted by the selectivity of all fleets together ' +
      'in the last historical year, scaled to a largest value of 1.',
  },
  b_k: { label: 'B/K', unit: '', definition: 'Exploitable biomass over K.' },
  b_bmsy: { label: 'B/BMSY', unit: '', definition: 'Exploitable biomass over BMSY.' },
  harvest_rate: {
    label: 'Harvest rate',
    unit: 'per year',
    definition: "The year's catch in mass over exploitable biomass at its start.",
  },
  u_umsy: { label: 'U/UMSY', unit: '', definition: 'Harvest rate over UMSY.' },
  ssb: { label: 'SSB', unit: 't', definition: 'Spawning biomass at the start of the year.' },
  ssb_ssb0: { label: 'SSB/SSB0', unit: '', definition: 'Spawning biomass over SSB0.' },
  ssb_ssbmsy: { label: 'SSB/SSBMSY', unit: '', definition: 'Spawning biomass over SSBMSY.' },
  f: {
    label: 'F',
    unit: 'per year',
    definition:
      'The largest, over ages (in FASST, lengths), of yearly fishing mortality summed over fleets and weighted by abundance over zones.',
  },
  f_fmsy: { label: 'F/FMSY', unit: '', definition: 'F over FMSY.' },
  total_biomass: {
    label: 'Total biomass',
    unit: 't',
    definition: 'Mass of all ages at the start of the year.',
  },
  numbers: {
    label: 'Numbers',
    unit: 'numbers',
    definition: "Fish at the start of the year, from the estimator's first age, with the year's recruits.",
  },
  recruits: {
    label: 'Recruits',
    unit: 'numbers',
    definition:
      "Fish that enter the estimator's first age in the year (at age 0 in FASST, those born in it), or a season's cohort at its start.",
  },
  season_f: {
    label: 'Season F',
    unit: 'per year',
    definition: "The youngest cohort's fishing mortality, summed over the twelve months of a season.",
  },
  depletion: {
    label: 'Depletion',
    unit: '',
    definition:
      'That cohort at the end of its season, as a share of what it would be unfished: exp(-season F).',
  },
  catch: { label: 'Catch', unit: 't', definition: 'Mass removed by all fleets, reported or not.' },
} as const satisfies Record<string, QuantityDefinition>;

export type QuantityName = keyof typeof QUANTITIES;

/** Undefined for a quantity that is one estimator's own, such as an index's catchability. */
export function describeQuantity(name: string): QuantityDefinition | undefined {
  return Object.hasOwn(QUANTITIES, name) ? QUANTITIES[name as QuantityName] : undefined;
}
