import { randomNormal } from 'd3-random';
import seedrandom from 'seedrandom';

/** Uniform draws on [0, 1). */
export type Uniform = () => number;

/** The stream of one source of chance, named by its purpose and, where the count of draws can vary, its year. */
export type RandomStreams = (...purpose: readonly (string | number)[]) => Uniform;

/** A stream depends on the seed, the replicate and its own name alone, so no source of chance moves another. */
export function randomStreams(seed: number, replicate: number): RandomStreams {
  return (...purpose) => seedrandom.alea(JSON.stringify([seed, replicate, ...purpose]));
}

/** Standard normal draws by position, so that skipping or revisiting a year shifts no other. */
export function normalSequence(uniform: Uniform): (position: number) => number {
  const next = randomNormal.source(uniform)();
  const drawn: number[] = [];
  return (position) => {
    while (drawn.length <= position) drawn.push(next());
    return drawn[position];
  };
}

/** One step of a stationary AR(1) series of variance 1: x' = rho x + sqrt(1 - rho^2) z. It starts at z. */
export function nextAutocorrelated(previous: number | undefined, rho: number, innovation: number): number {
  return previous === undefined ? innovation : rho * previous + Math.sqrt(1 - rho * rho) * innovation;
}

/** A lognormal multiplier of mean 1: exp(sd z - sd^2/2). */
export function lognormalMultiplier(sd: number, standardNormal: number): number {
  return Math.exp(sd * standardNormal - (sd * sd) / 2);
}

/** The SD of the log of a lognormal variable with this CV. */
export function logSdOf(cv: number): number {
  return Math.sqrt(Math.log1p(cv * cv));
}
