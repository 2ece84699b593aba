import type { CellPair, ComparedResult, Measure, ResultName, Rule, Verdict } from './comparison.js';
import { PairedTally } from './paired-tally.js';
import { Significance } from './significance.js';
import type { Tally } from './tally.js';
import { UnpairedTally } from './unpaired-tally.js';

/** The most that the tests together should fail two runs that differ by luck alone. */
const FAMILY_WISE_ERROR = 0.01;

export interface TalliedResult {
  readonly name: CellPair & ResultName;
  readonly tally: Tally;
}

export function newTally(measure: Measure, { paired, tolerance }: Rule): Tally {
  return paired ? new PairedTally(measure, tolerance) : new UnpairedTally(measure, tolerance);
}

/** Gives each result its verdict. They are judged together, since each test's level depends on their number. */
export function judge(tallied: readonly TalliedResult[], rule: Rule): ComparedResult[] {
  // Bonferroni within two families, so that thousands of estimates do not blunt the few tests of convergence.
  const isConvergence = ({ name }: TalliedResult): boolean => name.measure === 'converged';
  const tested = tallied.filter(({ tally }) => tally.needsTest);
  const convergenceTests = tested.filter(isConvergence).length;
  const valueTests = (rule.paired ? 2 : 1) * (tested.length - convergenceTests);
  const [ofConvergence, ofValues] = [convergenceTests, valueTests].map(
    (count) => new Significance(FAMILY_WISE_ERROR / 2 / count),
  );
  return tallied
    .filter(({ tally }) => tally.seenA + tally.seenB > 0)
    .map((result) => ({
      ...result.name,
      verdict: verdictOf(result.tally, isConvergence(result) ? ofConvergence : ofValues, rule),
      ...result.tally.change(),
    }));
}

function verdictOf(tally: Tally, test: Significance, { tolerance, strict }: Rule): Verdict {
  if (tally.seenB === 0) return 'only-in-a';
  if (tally.seenA === 0) return 'only-in-b';
  if (!tally.needsTest) return tally.isIdentical ? 'identical' : 'within-tolerance';
  if (strict || tally.hasLostValues(test)) return 'moved';
  if (!tally.isSystematic(test)) return 'within-monte-carlo-error';
  return Math.abs(tally.change().relativeChange ?? Infinity) > tolerance ? 'moved' : 'within-tolerance';
}
