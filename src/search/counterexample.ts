import { greatest } from 'd3-array';
import fc from 'fast-check';
import type { Claim, StressSettings } from '../scenarios/measure.js';
import { type Axis, type Levels, levelsWith } from './axis.js';
import { criticalErrors, excessOf, isBrokenBy } from './claim.js';
import type { Measured } from './measure-samples.js';

/** The statistic for a candidate, over the first replicates of a seed. */
export type Evaluate = (levels: Levels, replicates: number, seed: number) => Promise<Measured>;

export interface Search extends Pick<StressSettings, 'candidates' | 'batch' | 'confirmation'> {
  readonly claim: Claim;
  readonly axes: readonly Axis[];
  readonly seed: number;
  readonly evaluate: Evaluate;
}

export interface Confirmed extends Measured {
  readonly levels: Levels;
  readonly seed: number;
}

export interface Searched {
  readonly counterexample?: Confirmed;
  /** Distinct candidates looked at, and those of them for which the statistic had no value. */
  readonly tried: number;
  readonly withoutValue: number;
  /** Candidates that seemed to break the claim, but did not on fresh streams. */
  readonly unconfirmed: number;
}

/** The chance of confirming anything against a claim that holds everywhere, shared among the attempts. */
export const FALSE_ALARM = 0.01;
const MOST_CONFIRMATIONS = 6;
/** A candidate that looks bad is given this many batches before it is believed. */
export const SECOND_LOOK = 4;

/** Tells a broken claim from any other error, which fast-check would take for one. */
const BROKEN = new Error('the claim is broken');

export async function findCounterexample(search: Search): Promise<Searched> {
  const { claim, axes, seed, batch, evaluate } = search;
  const firstLooks = new Map<string, number>();
  const firstLook = async (levels: Levels): Promise<number> => {
    const excess = excessOf(claim, await evaluate(levels, batch, seed));
    firstLooks.set(levels.join(), excess);
    return excess;
  };
  const cleared = new Set<string>();
  const seemsBroken = async (levels: Levels): Promise<boolean> =>
    !cleared.has(levels.join()) &&
    (await firstLook(levels)) > 0 &&
    isBrokenBy(2, claim, await evaluate(levels, SECOND_LOOK * batch, seed));

  const examples = await likelyCandidates(axes, firstLook);
  const arbitrary = fc.tuple(...axes.map(({ lowest, highest }) => fc.integer({ min: lowest, max: highest })));
  let counterexample: Confirmed | undefined;
  let attempts = 0;
  while (!counterexample && attempts < MOST_CONFIRMATIONS) {
    const { counterexample: found, errorInstance } = await fc.check<[number[]]>(
      fc.asyncProperty(arbitrary, async (levels) => {
        if (await seemsBroken(levels)) throw BROKEN;
      }),
      {
        seed,
        numRuns: examples.length + search.candidates,
        examples: examples.map((levels) => [levels]),
        plugins: [fc.unbiased()],
      },
    );
    if (!found) break;
    if (errorInstance !== BROKEN) throw errorInstance;
    // Shrinking stops where noise just favours the candidate, so one that is not confirmed is moved outwards.
    for (const levels of outwards(await withFewest(found[0], axes, seemsBroken), axes).slice(
      0,
      MOST_CONFIRMATIONS - attempts,
    )) {
      const freshSeed = seed + ++attempts;
      const result = await evaluate(levels, search.confirmation, freshSeed);
      const chance = FALSE_ALARM / MOST_CONFIRMATIONS / (claim.absolute ? 2 : 1);
      if (isBrokenBy(criticalErrors(chance, result.n), claim, result)) {
        counterexample = { ...result, levels, seed: freshSeed };
        break;
      }
      cleared.add(levels.join()).add(found[0].join());
    }
  }
  const withoutValue = [...firstLooks.values()].filter(Number.isNaN).length;
  return {
    counterexample,
    tried: firstLooks.size,
    withoutValue,
    unconfirmed: attempts - (counterexample ? 1 : 0),
  };
}

/** The base; each range's ends alone, the worst first; then all the worse ends together. */
async function likelyCandidates(
  axes: readonly Axis[],
  excessAt: (levels: Levels) => Promise<number>,
): Promise<number[][]> {
  const ends: { axis: number; level: number; excess: number }[] = [];
  for (const [axis, { lowest, highest }] of axes.entries()) {
    for (const level of new Set([lowest, highest, 0])) {
      const excess = await excessAt(levelsWith(axes, { [axis]: level }));
      ends.push({ axis, level, excess: Number.isNaN(excess) ? -Number.MAX_VALUE : excess });
    }
  }
  const corner = axes.map(
    (_, axis) =>
      greatest(
        ends.filter((end) => end.axis === axis),
        ({ excess }) => excess,
      )?.level ?? 0,
  );
  const singles = ends.filter(({ level }) => level !== 0).sort((a, b) => b.excess - a.excess);
  return [levelsWith(axes), ...singles.map(({ axis, level }) => levelsWith(axes, { [axis]: level })), corner];
}

/**
 * fast-check shrinks one setting at a time, and so can keep a small departure that a larger one of another
 * would replace. This tries to do without each, with the rest at their ends, and then draws those back in.
 */
async function withFewest(
  found: Levels,
  axes: readonly Axis[],
  seemsBroken: (levels: Levels) => Promise<boolean>,
): Promise<Levels> {
  let widest = found.map((level, axis) => endOf(axes[axis], level));
  let isFewer = false;
  for (const axis of found.keys()) {
    const without = widest.with(axis, 0);
    if (widest[axis] !== 0 && without.some((level) => level !== 0) && (await seemsBroken(without)))
      [widest, isFewer] = [without, true];
  }
  if (!isFewer) return found;
  for (const axis of found.keys()) {
    for (let holds = 0; Math.abs(widest[axis] - holds) > 1;) {
      const middle = Math.trunc((holds + widest[axis]) / 2);
      if (await seemsBroken(widest.with(axis, middle))) widest = widest.with(axis, middle);
      else holds = middle;
    }
  }
  return widest;
}

function endOf({ lowest, highest }: Axis, level: number): number {
  if (level === 0) return 0;
  return level < 0 ? lowest : highest;
}

/** The candidate, then the same departures made larger. */
function outwards(levels: Levels, axes: readonly Axis[]): Levels[] {
  const moved = [0, 1, 3, 7].map((steps) =>
    levels.map(
      (level, axis) =>
        Math.sign(level) * Math.min(Math.abs(level) + steps, Math.abs(endOf(axes[axis], level))),
    ),
  );
  return [...new Map(moved.map((candidate) => [candidate.join(), candidate])).values()];
}
