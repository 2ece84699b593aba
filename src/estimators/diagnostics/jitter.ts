import { normalSequence, randomStreams } from '../../numerics/random-streams.js';
import type { Assessment } from '../assessment.js';
import { outcomeOf, refit, SAME_OBJECTIVE, type Outcome, type Subject, type Unavailable } from './subject.js';

/** Of each offset, on the scale of the search. */
export const JITTER_SD = 0.5;

export interface JitterRun extends Outcome {
  readonly objective: number | null;
  /** Beside the objective of the fit. Null when the run gave none. */
  readonly verdict: 'better' | 'same' | 'worse' | null;
}

export interface Jitter {
  readonly seed: number;
  readonly runs: readonly JitterRun[];
  /** The lowest of the runs that beat the fit, whether or not it converged. */
  readonly better?: Outcome & Pick<Assessment, 'objective' | 'quantities' | 'series'>;
}

/** Refits from starts scattered about the optimum. */
export function jitter(subject: Subject, count: number, seed: number): Jitter | Unavailable {
  const { objective, parameters: start } = subject.fit;
  const unable = { unavailable: `${subject.estimator.type} cannot start its search from a given point.` };
  if (objective === null) return { unavailable: 'The fit has no objective to compare with.' };
  if (!start) return unable;
  const runs: JitterRun[] = [];
  let better: Jitter['better'];
  for (let run = 1; run <= count; run++) {
    const normal = normalSequence(randomStreams(seed, run)('jitter'));
    let drawn = 0;
    const result = refit(subject, { search: { start, jitter: () => JITTER_SD * normal(drawn++) } });
    // A search that took no offsets would agree with the fit every time, and prove nothing.
    if (drawn === 0 && result.status !== 'error') return unable;
    const verdict = result.objective === null ? null : verdictOn(result.objective - objective);
    const summary = { ...outcomeOf(result), objective: result.objective };
    runs.push({ ...summary, verdict });
    if (verdict === 'better' && (result.objective ?? Infinity) < (better?.objective ?? Infinity))
      better = { ...summary, quantities: result.quantities, series: result.series };
  }
  return { seed, runs, ...(better && { better }) };
}

function verdictOn(change: number): JitterRun['verdict'] {
  if (Math.abs(change) <= SAME_OBJECTIVE) return 'same';
  return change < 0 ? 'better' : 'worse';
}
