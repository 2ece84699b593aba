/**
 * Mean abundance over a step as a share of that at its start: (1 - exp(-Z))/Z, for the step's total mortality Z.
 * Baranov's catch is F times this times the starting numbers.
 */
export function meanSurvival(totalMortality: number): number {
  return totalMortality === 0 ? 1 : -Math.expm1(-totalMortality) / totalMortality;
}
