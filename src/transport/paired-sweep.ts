import {
  add,
  assign,
  type Code,
  compile,
  constant,
  forEachPair,
  load,
  loadTwice,
  multiply,
  offset,
  store,
  straddle,
  subtract,
  variables,
} from './pair-code.js';
import type { Substeps } from './substeps.js';
import type { Trail } from './trail.js';

/** One Runge-Kutta stage over two cells at a time. Its arguments are addresses and a length, in bytes. */
export type Sweep = (source: number, target: number, weights: number, length: number) => void;

/** What lies about the upper faces of two adjoining cells: the numbers below and above each, and half their slopes. */
export type Face = Readonly<Record<'weight' | 'here' | 'next' | 'halfSlope' | 'nextHalfSlope', Code>>;

/** The memory holds these two values, then the numbers, the stage and the weights. In doubles. */
const [KEPT, ENTERING, NUMBERS] = [0, 1, 2];
/** A sweep reads this far beyond the top cell, and uses only the first of those values. */
const PADDING = 4;
const PAGE_BYTES = 65536;

let memory: WebAssembly.Memory;
let space: Space;
let isAvailable: boolean | undefined;

/** Whether the sweeps can run. V8 reserves 10 GB of addresses for their memory, which a cap on virtual memory denies. */
export function canSweepInPairs(): boolean {
  if (isAvailable !== undefined) return isAvailable;
  try {
    memory = new WebAssembly.Memory({ initial: 1 });
    space = spaceFor(0);
    // Some processors lack the instructions.
    pairedSweep(({ here }) => here);
    isAvailable = true;
  } catch {
    isAvailable = false;
  }
  return isAvailable;
}

/**
 * target = kept numbers + (1 - kept) (source - flux out + flux in). The target may be the source.
 * Ask `canSweepInPairs` first.
 */
export function pairedSweep(
  fluxOf: (face: Face) => Code,
  halfSlopeOf: (below: Code, above: Code) => Code = () => constant(0),
): Sweep {
  const locals = variables();
  const fresh = (count: number): Code[] => Array.from({ length: count }, () => locals.next().value);
  const [source, target, weights, length, at, origin] = fresh(6);
  const [kept, stepped, weight, here, next, below, above] = fresh(7);
  const [slopes, earlierSlopes, fluxOut, earlierFlux] = fresh(4);
  const face: Face = {
    weight,
    here,
    next,
    halfSlope: straddle(earlierSlopes, slopes),
    nextHalfSlope: slopes,
  };
  const euler = add(subtract(here, fluxOut), straddle(earlierFlux, fluxOut));
  return compile(memory, { arguments: 4, integers: 2, pairs: 11 }, [
    assign(kept, loadTwice(origin, KEPT)),
    assign(stepped, subtract(constant(1), kept)),
    assign(earlierFlux, loadTwice(origin, ENTERING)),
    forEachPair(at, length, [
      assign(here, load(offset(source, at))),
      assign(next, load(offset(source, at), 1)),
      assign(below, subtract(next, here)),
      assign(above, subtract(load(offset(source, at), 2), next)),
      assign(slopes, halfSlopeOf(below, above)),
      assign(weight, load(offset(weights, at), 1)),
      assign(fluxOut, fluxOf(face)),
      store(offset(target, at), add(multiply(kept, load(at, NUMBERS)), multiply(stepped, euler))),
      assign(earlierSlopes, slopes),
      assign(earlierFlux, fluxOut),
    ]),
  ]);
}

/** Takes `numbers` through every substep and stage, in place. `inflow[zone]` fish enter evenly from below. */
export function advance(
  sweep: Sweep,
  numbers: Float64Array,
  { count, weights }: Substeps,
  stages: readonly number[],
  inflow: Float64Array,
  zone: number,
  trail?: Trail,
): void {
  const cells = numbers.length;
  if (space.numbers.length !== cells) space = spaceFor(cells);
  const { values, stageAt, weightsAt } = space;
  space.numbers.set(numbers);
  space.weights.set(weights);
  values[ENTERING] = inflow[zone] / count;
  for (let substep = 0; substep < count; substep++) {
    for (let index = 0; index < stages.length; index++) {
      const source = index === 0 ? NUMBERS : stageAt;
      const target = index === stages.length - 1 ? NUMBERS : stageAt;
      values[KEPT] = stages[index];
      trail?.push(index === 0 ? space.numbers : space.stage);
      // The top cell is given itself as a neighbour, so its slope is zero like the bottom one's.
      values[source + cells] = values[source + cells - 1];
      sweep(8 * source, 8 * target, 8 * weightsAt, 8 * cells);
    }
  }
  numbers.set(space.numbers);
}

type Space = Readonly<
  Record<'values' | 'numbers' | 'stage' | 'weights', Float64Array> & Record<'stageAt' | 'weightsAt', number>
>;

function spaceFor(cells: number): Space {
  const stride = cells + (cells % 2) + PADDING;
  const [stageAt, weightsAt, end] = [1, 2, 3].map((arrays) => NUMBERS + arrays * stride);
  const missing = 8 * end - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  const values = new Float64Array(memory.buffer, 0, end).fill(0);
  const numbers = values.subarray(NUMBERS, NUMBERS + cells);
  const stage = values.subarray(stageAt, stageAt + cells);
  const weights = values.subarray(weightsAt, weightsAt + cells + 1);
  return { values, numbers, stage, weights, stageAt, weightsAt };
}
