const unseeded = Math.random;
let isRefused = false;

/** Stands in for Math.random from the time that a module loads, since a library may keep its own reference. */
export function guardedRandom(): number {
  if (isRefused) throw new Error('it called Math.random, which no seed can repeat');
  return unseeded();
}

export function refusingChance<Result>(action: () => Result): Result {
  const before = isRefused;
  isRefused = true;
  try {
    return action();
  } finally {
    isRefused = before;
  }
}
