import { grow } from './growth-kernel.js';
import type { Refusal } from './own-growth.js';
import type { Scheme } from './scheme.js';
import { growthSubsteps } from './substeps.js';

/** What is left to rounding in one growth step, as a share of the fish in it. */
const ROUNDING = 1e-10;
/** Below this many fish, a limiter's products underflow. */
const NO_FISH = 1e-90;

/** The same scheme, but one that throws when a growth step loses or makes fish, or breaks its claim to be positive. */
export function audited(scheme: Scheme, refusal: Refusal): Scheme {
  const entering = new Float64Array(1);
  let stage = new Float64Array(0);
  return {
    ...scheme,
    growth: {
      prepare: scheme.growth?.prepare ?? growthSubsteps,
      apply(numbers, substeps, inflow) {
        let expected = inflow;
        let size = Math.abs(inflow);
        for (let cell = 0; cell < numbers.length; cell++) {
          expected += numbers[cell];
          size += Math.abs(numbers[cell]);
        }
        if (stage.length !== numbers.length) stage = new Float64Array(numbers.length);
        entering[0] = inflow;
        grow(numbers, substeps, entering, 0, scheme, stage);
        let total = 0;
        let lowest = 0;
        for (let cell = 0; cell < numbers.length; cell++) {
          total += numbers[cell];
          if (numbers[cell] < lowest) lowest = numbers[cell];
        }
        const allowed = ROUNDING * size + NO_FISH;
        // No amounts are given, so that replicates which fail alike are counted together.
        if (!Number.isFinite(total)) throw refusal('a growth step gave numbers that are not finite');
        if (Math.abs(total - expected) > allowed)
          throw refusal(
            `a growth step ${total < expected ? 'lost' : 'made'} fish. Try it with seatrial verify`,
          );
        if (scheme.positive !== false && lowest < -allowed)
          throw refusal('a growth step left a negative number of fish. If it may, declare positive: false');
      },
    },
  };
}
