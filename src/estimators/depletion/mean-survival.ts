// h(Z) = ln((1 - exp(-Z))/Z): the log of a month's mean numbers over those at its start.

/** Below this the closed forms cancel, and their series take over. */
const SMALL = 0.01;

/** `dying` is 1 - exp(-Z), here and below. */
export function logMeanSurvival(z: number, dying: number): number {
  return z === 0 ? 0 : Math.log(dying / z);
}

export function meanSurvivalSlope(z: number, dying: number): number {
  return Math.abs(z) < SMALL ? -1 / 2 + z / 12 - (z * z * z) / 720 : 1 / dying - 1 - 1 / z;
}

export function meanSurvivalBend(z: number, dying: number): number {
  return Math.abs(z) < SMALL ? 1 / 12 - (z * z) / 240 : 1 / (z * z) - (1 - dying) / (dying * dying);
}
