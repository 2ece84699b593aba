import { sum } from 'd3-array';
import { type Comparison, DEFAULT_TOLERANCE } from '../comparison/comparison.js';
import { judge } from '../comparison/judge.js';
import { matchCells, readRun } from '../comparison/match-cells.js';
import { runDifferences } from '../comparison/run-differences.js';
import { tallyFits } from '../comparison/tally-fits.js';
import { tallyTrajectories } from '../comparison/tally-trajectories.js';
import { tallyTruth } from '../comparison/tally-truth.js';
import { isVerifyFolder } from '../comparison/verification-files.js';
import { type CsvCell, formatCsv } from '../data/format-csv.js';
import { hasTruthAlone } from '../harness/manifest.js';
import { type Replacing, writeFiles } from '../harness/output-folder.js';
import { checkOutputFolder } from '../harness/output/folder-content.js';
import { columnOf } from '../harness/typed-table.js';
import { plural } from '../report/format-number.js';
import { InputError } from '../settings/input-error.js';

export type { Comparison };

export interface CompareOptions extends Replacing {
  /** The relative change that does not matter. Default: 0.0001. */
  readonly tolerance?: number;
  /** Fail if any one replicate is beyond the tolerance, or any fit changes status. Default: false. */
  readonly strict?: boolean;
  /** A folder for comparison.csv. Default: nothing is written. */
  readonly out?: string;
}

/** Finds which results moved from the result folder `a` to the result folder `b`. */
export function compare(a: string, b: string, options: CompareOptions = {}): Comparison {
  const { tolerance = DEFAULT_TOLERANCE, strict = false, out } = options;
  if (!Number.isFinite(tolerance) || tolerance < 0 || tolerance >= 1)
    throw new InputError(`tolerance: expected a share from 0 to below 1 (0.01 is 1%), got ${tolerance}`);
  if (out !== undefined) checkOutputFolder(out);
  const verified = [a, b].find(isVerifyFolder);
  if (verified !== undefined)
    throw new InputError(`${verified} is a folder of verify's; use compareVerifications`);
  const [runA, runB] = [readRun(a), readRun(b)];
  const rule = { tolerance, strict, paired: runA.manifest.seed === runB.manifest.seed };
  const replicates = Math.min(runA.manifest.replicates, runB.manifest.replicates);
  const cells = matchCells(runA, runB);
  const pairs = cells.flatMap(({ scenarioA, scenarioB }) =>
    scenarioA === null || scenarioB === null ? [] : [{ scenarioA, scenarioB }],
  );
  const tallied = [
    ...tallyTruth([runA, runB], pairs, replicates, rule),
    ...(hasTruthAlone(runA.manifest) ? [] : tallyFits([runA, runB], pairs, replicates, rule)),
    ...tallyTrajectories([runA, runB], pairs, replicates, rule),
  ];
  const findings = {
    ...rule,
    replicates,
    differences: runDifferences(runA.manifest, runB.manifest, pairs),
    cells,
    statusChanges: tallied.flatMap((owner) => owner.statusChanges()),
    results: judge(
      tallied.flatMap((owner) => owner.results()),
      rule,
    ),
  };
  const reasons = reasonsToFail(findings);
  if (out !== undefined) writeFiles(out, { 'comparison.csv': resultTable(findings.results) }, options);
  return { passed: reasons.length === 0, reasons, ...findings };
}

function reasonsToFail(findings: Omit<Comparison, 'passed' | 'reasons'>): string[] {
  const { results, cells, statusChanges, paired, strict, replicates } = findings;
  const shared = results.filter(({ nA, nB }) => nA > 0 && nB > 0);
  const moved = results.filter(({ verdict }) => verdict === 'moved').length;
  const lostResults = results.filter(({ verdict }) => verdict === 'only-in-a').length;
  const lostCells = cells.filter(({ scenarioB }) => scenarioB === null).length;
  const changedProjections = sum(statusChanges, ({ procedure, count }) =>
    procedure === undefined ? 0 : count,
  );
  const changedFits = sum(statusChanges, ({ count }) => count) - changedProjections;
  const fit = statusChanges.some(({ estimator, procedure }) => !estimator && !procedure)
    ? 'simulation'
    : 'fit';
  const checks: [boolean, string][] = [
    [shared.every(({ measure }) => measure === 'converged'), 'no estimate could be compared'],
    [!paired && replicates < 2, 'one replicate with another seed has no Monte Carlo error to judge by'],
    [moved > 0, `${moved} of ${plural(shared.length, 'result')} moved`],
    [lostCells > 0, `B lacks ${plural(lostCells, 'cell')} of A`],
    [lostResults > 0, `B lacks ${plural(lostResults, 'result')} of A`],
    [strict && changedFits > 0, `${plural(changedFits, fit)} changed status`],
    [strict && changedProjections > 0, `${plural(changedProjections, 'projection')} changed status`],
  ];
  return checks.filter(([fails]) => fails).map(([, reason]) => reason);
}

const FIELDS = [
  'scenarioA',
  'scenarioB',
  'estimator',
  'quantity',
  'year',
  'measure',
  'verdict',
  'nA',
  'nB',
  'meanA',
  'meanB',
  'meanChange',
  'mcse',
  'relativeChange',
  'largestChange',
  'largestRelativeChange',
  'largestReplicate',
  'nBeyondTolerance',
  'nLost',
] as const;

function resultTable(results: Comparison['results']): string {
  const fields = results.some(({ procedure }) => procedure !== undefined)
    ? [...FIELDS, 'procedure' as const]
    : FIELDS;
  return formatCsv(
    fields.map(columnOf),
    results.map((result): CsvCell[] => fields.map((field) => result[field])),
  );
}
