import type { Bounds } from '../../numerics/bounds.js';
import { FLOOR } from './dynamics.js';
import type { Model } from './model.js';

export interface Candidate {
  readonly point: Float64Array;
  readonly value: number;
}

interface Sample {
  readonly logCapacity: number;
  readonly value: number;
  /** The least and the last that the catches leave, on a scale that is logarithmic down to a few percent of K. */
  readonly lowest: number;
  readonly last: number;
  readonly collapsed: boolean;
}

/** Neighbouring samples differ by no more than these, in ln K and in the trajectory. */
const WIDEST_GAP = 3;
const LARGEST_CHANGE = 0.6;
const NARROWEST_GAP = 1e-9;
/** Once the objective has climbed this far above its best, smaller K are not examined closely. */
const HOPELESS = 8;
/** From this rate the stock's swings die out slowly, and put ripples in the objective. */
const SWINGING_RATE = 1.8;
const MAX_REFINEMENTS = 12;
/** Refining stops when it promises to gain less than this. */
const VALUE_TOLERANCE = 0.005;

/**
 * The local minima along ln K, best first, with the other parameters as in `point`. Near the smallest K that can
 * take the catches a tiny change in K transforms the trajectory, so samples are spaced by how much it changes.
 */
export function scanCapacity(model: Model, point: Float64Array, bounds: Bounds): Candidate[] {
  const trial = new Float64Array(point);
  const sample = (logCapacity: number): Sample => {
    trial[0] = logCapacity;
    return summarise(logCapacity, model.objective.value(trial), model.left);
  };
  const largest = sample(bounds.upper[0]);
  const fineness = model.rate.value[0] > SWINGING_RATE ? 3 : 1;
  const samples = sampleBetween(sample, sample(bounds.lower[0]), largest, fineness);

  const minima: Candidate[] = [];
  samples.forEach((middle, i) => {
    const low = samples[Math.max(i - 1, 0)];
    const high = samples[Math.min(i + 1, samples.length - 1)];
    if (
      middle.value > low.value ||
      (middle !== high && middle.value >= high.value) ||
      middle.value === Infinity
    )
      return;
    const { logCapacity, value } =
      low === middle || middle === high ? middle : refine(sample, low, middle, high);
    trial[0] = logCapacity;
    minima.push({ point: new Float64Array(trial), value });
  });
  return minima.sort((a, b) => a.value - b.value);
}

function summarise(logCapacity: number, value: number, left: Float64Array): Sample {
  let lowest = Infinity;
  for (let year = 0; year < left.length; year++) if (left[year] < lowest) lowest = left[year];
  return {
    logCapacity,
    value: Number.isNaN(value) ? Infinity : value,
    lowest: Math.log(Math.max(lowest, 0) + 0.03),
    last: Math.log(Math.max(left[left.length - 1], 0) + 0.03),
    collapsed: lowest < FLOOR,
  };
}

/** Samples in order of K, made by splitting gaps from the largest K down. */
function sampleBetween(
  sample: (logCapacity: number) => Sample,
  smallest: Sample,
  largest: Sample,
  fineness: number,
): Sample[] {
  const [done, waiting] = [[largest], [smallest]];
  let [high, least] = [largest, largest.value];
  while (waiting.length > 0) {
    const low = waiting[waiting.length - 1];
    const hopeless = high.value > least + HOPELESS && low.value > high.value;
    if (!hopeless && isGap(low, high, fineness))
      waiting.push(sample((low.logCapacity + high.logCapacity) / 2));
    else {
      waiting.pop();
      done.push((high = low));
      least = Math.min(least, low.value);
    }
  }
  return done.reverse();
}

function isGap(low: Sample, high: Sample, fineness: number): boolean {
  const width = high.logCapacity - low.logCapacity;
  if (width < NARROWEST_GAP || (low.collapsed && high.collapsed)) return false;
  const change = Math.max(Math.abs(high.lowest - low.lowest), Math.abs(high.last - low.last));
  return fineness * width > WIDEST_GAP || fineness * change > LARGEST_CHANGE;
}

/** Narrows a bracket, halving its wider side, until a convex function could hide no real gain inside. */
function refine(sample: (logCapacity: number) => Sample, low: Sample, best: Sample, high: Sample): Sample {
  for (let step = 0; step < MAX_REFINEMENTS; step++) {
    const below = best.logCapacity - low.logCapacity;
    const above = high.logCapacity - best.logCapacity;
    const fall = (low.value - best.value) / below;
    const rise = (high.value - best.value) / above;
    // The parabola through the three has its vertex this far from the best, and that much lower.
    const bend = (fall + rise) / (below + above);
    const vertex = (fall * above - rise * below) / (2 * (fall + rise));
    const lopsided = Math.max(below, above) > 4 * Math.min(below, above);
    const settled = bend * vertex * vertex < VALUE_TOLERANCE;
    if (settled && Math.min(low.value, high.value) - best.value < 1) break;
    const golden = 0.38 * (above > below ? above : -below);
    const next = sample(best.logCapacity + (lopsided || settled || Number.isNaN(vertex) ? golden : vertex));
    const isAbove = next.logCapacity > best.logCapacity;
    if (next.value < best.value) {
      if (isAbove) low = best;
      else high = best;
      best = next;
    } else if (isAbove) high = next;
    else low = next;
  }
  return best;
}
