/** What one application of the deaths operator does, by zone and cell. */
export interface Deaths {
  readonly survival: readonly Float64Array[];
  /** Its part of the step's mean numbers, per fish present. Times any part of Z, that gives those deaths. */
  readonly exposure: readonly Float64Array[];
}

/** Numbers below this are dropped, since arithmetic on them would soon be subnormal and many times slower. */
const NO_FISH = 1e-100;

/** From Z over the whole step, for an operator applied `parts` times: exp(-z) and (1 - exp(-z))/Z, z = Z/parts. */
export function setDeaths(
  totalMortality: Float64Array,
  parts: number,
  survival: Float64Array,
  exposure: Float64Array,
): void {
  for (let cell = 0; cell < totalMortality.length; cell++) {
    const mortality = totalMortality[cell];
    if (cell > 0 && mortality === totalMortality[cell - 1]) {
      survival[cell] = survival[cell - 1];
      exposure[cell] = exposure[cell - 1];
      continue;
    }
    const dying = -Math.expm1(-mortality / parts);
    survival[cell] = 1 - dying;
    exposure[cell] = mortality === 0 ? 1 / parts : dying / mortality;
  }
}

/** Removes the dead in place, and adds to the step's mean numbers. */
export function die(
  zones: readonly Float64Array[],
  deaths: Deaths,
  meanNumbers: readonly Float64Array[],
): void {
  for (let zone = 0; zone < zones.length; zone++) {
    const numbers = zones[zone];
    const mean = meanNumbers[zone];
    const survival = deaths.survival[zone];
    const exposure = deaths.exposure[zone];
    for (let cell = 0; cell < numbers.length; cell++) {
      const present = numbers[cell];
      mean[cell] += present * exposure[cell];
      numbers[cell] = Math.abs(present) < NO_FISH ? 0 : present * survival[cell];
    }
  }
}
