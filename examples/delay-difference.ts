// An operating model: Deriso's delay-difference stock, in which a fish's mass follows w' = alpha + rho w.
import type { OperatingModelModule } from 'seatrial';

const defaults = { ssb0: 100_000, naturalMortality: 0.3, rho: 0.6, steepness: 0.8, recruitmentSd: 0.3 };
type Settings = typeof defaults;

/** Biomass now, and last year's biomass and survival. */
type State = { biomass: number; before: number; survival: number };

/** The mass of recruits that keeps one tonne of stock level at this survival. */
const replacement = (survival: number, { rho }: Settings) => (1 - survival) * (1 - rho * survival);

/** Beverton-Holt recruitment, in mass: a B / (b + B). */
function recruitment(settings: Settings) {
  const { ssb0, naturalMortality, steepness } = settings;
  const unfished = ssb0 * replacement(Math.exp(-naturalMortality), settings);
  return {
    a: (4 * steepness * unfished) / (5 * steepness - 1),
    b: (ssb0 * (1 - steepness)) / (5 * steepness - 1),
  };
}

function yearOf(biomass: number, f: number, { naturalMortality }: Settings) {
  const z = f + naturalMortality;
  const mean = (biomass * (1 - Math.exp(-z))) / z;
  const abundance = (timing: number | 'mean') => (timing === 'mean' ? mean : biomass * Math.exp(-z * timing));
  return { catch: f * mean, biomass, ssb: biomass, totalBiomass: biomass, abundance };
}

export default {
  settings: defaults,
  maxF: 3,
  start: ({ ssb0, naturalMortality }) => ({
    biomass: ssb0,
    before: ssb0,
    survival: Math.exp(-naturalMortality),
  }),
  advance({ biomass, before, survival: earlier }, { f }, settings, chance) {
    const { naturalMortality, rho, recruitmentSd: sd } = settings;
    const { a, b } = recruitment(settings);
    const survival = Math.exp(-f - naturalMortality);
    const recruits =
      ((a * biomass) / (b + biomass)) * Math.exp(sd * chance.normal('recruitment') - sd ** 2 / 2);
    const grown = (1 + rho) * survival * biomass - rho * survival * earlier * before + recruits;
    return { ...yearOf(biomass, f, settings), next: { biomass: grown, before: biomass, survival } };
  },
  equilibrium(f, settings) {
    const { a, b } = recruitment(settings);
    const biomass = a / replacement(Math.exp(-f - settings.naturalMortality), settings) - b;
    return yearOf(Math.max(0, biomass), f, settings);
  },
} satisfies OperatingModelModule<Settings, State>;
