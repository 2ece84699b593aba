import { greatest, groups, rollups, sum } from 'd3-array';
import type { ComparedResult, Comparison, Owner, Verdict } from '../comparison/comparison.js';
import { describeValue } from '../scenarios/cells.js';
import { formatNumber, MISSING, plural } from './format-number.js';
import { cellList, labelCells } from './labels.js';
import { oneLine, shorten, wrap } from './plain-text.js';
import { textTable } from './text-table.js';

const MOST_LINES = 8;
const WIDTH = 110;
/** With another seed and fewer replicates than this, the tests have little power. */
const FEW_REPLICATES = 30;

const VERDICT_WORDS: Readonly<Record<Verdict, string>> = {
  identical: 'identical',
  'within-tolerance': 'within tolerance',
  'within-monte-carlo-error': 'beyond tolerance but within Monte Carlo error',
  moved: 'moved',
  'only-in-a': 'only in A',
  'only-in-b': 'only in B',
};

/** How the runs differ, the verdict, and then what lies behind it. */
export function comparisonSummary(comparison: Comparison): string {
  return [
    differences(comparison),
    verdict(comparison),
    list('Only in A:', oneSided(comparison, 'A')),
    list('Only in B:', oneSided(comparison, 'B')),
    list(
      'Values that converged fits of B have lost:',
      byQuantity(
        comparison.results.filter(({ nLost, nB }) => nLost && nB),
        'A',
      ),
    ),
    list('Fits whose status changed:', statusChanges(comparison)),
    list('Not compared, since no fit converged in either run:', neverConverged(comparison)),
    largestChanges(comparison),
  ]
    .filter((part) => part !== '')
    .join('\n\n');
}

function nameOf({ estimator, procedure }: Owner): string {
  return procedure === undefined ? estimator || 'truth' : `procedure ${procedure}`;
}

function list(heading: string, lines: readonly string[]): string {
  if (lines.length === 0) return '';
  const rest = lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more`] : [];
  return [heading, ...[...lines.slice(0, MOST_LINES), ...rest].map((line) => `  ${oneLine(line)}`)].join(
    '\n',
  );
}

function differences(comparison: Comparison): string {
  const shown = (value: unknown): string => (value === null ? 'none' : shorten(describeValue(value), 36));
  const lines = comparison.differences.map(
    ({ path, a, b, scenarios }) =>
      `${path}: ${shown(a)} -> ${shown(b)}${scenarios ? ` (${cellList(scenarios)})` : ''}`,
  );
  const sameGrid = comparison.cells.every(
    ({ scenarioA, scenarioB }) => scenarioA !== null && scenarioB !== null,
  );
  return (
    list('From A to B:', sameGrid ? lines : ['the grids differ', ...lines]) ||
    'The runs have the same settings, version, seed and replicates.'
  );
}

function verdict({ passed, reasons, results, paired, replicates, tolerance, strict }: Comparison): string {
  const counts = Object.entries(VERDICT_WORDS).flatMap(([name, words]) => {
    const count = results.filter((result) => result.verdict === name).length;
    return count === 0 ? [] : [`${count} ${words}`];
  });
  const isIdentical = results.every((result) => result.verdict === 'identical');
  const excused = results.some((result) => result.verdict === 'within-monte-carlo-error');
  const success = isIdentical
    ? 'every result compared is identical'
    : `no result moved beyond ${excused ? 'both the tolerance and its Monte Carlo error' : 'the tolerance'}`;
  return [
    passed ? `Passed: ${success}.` : `Not passed: ${reasons.join('; ')}.`,
    counts.length > 0 &&
      `Over ${plural(replicates, 'replicate')} at a ${strict ? 'strict ' : ''}tolerance of ${tolerance}: ${counts.join(', ')}.`,
    !paired &&
      'The seeds differ, so replicates cannot be paired and the errors are those of two independent runs.',
    !paired && strict && 'A strict comparison expects one seed: it makes no allowance for Monte Carlo error.',
    !paired && replicates < FEW_REPLICATES && 'With so few replicates, only a very large change could show.',
    paired && passed && excused && 'Some replicates did change, which --strict would fail.',
  ]
    .flatMap((sentence) => (sentence === false ? [] : wrap(sentence, WIDTH)))
    .join('\n');
}

function oneSided({ cells, results }: Comparison, side: 'A' | 'B'): string[] {
  const [own, other] =
    side === 'A' ? (['scenarioA', 'scenarioB'] as const) : (['scenarioB', 'scenarioA'] as const);
  const lone = cells
    .filter((cell) => cell[other] === null)
    .map((cell) => ({ ...cell, scenario: cell[own] ?? 0 }));
  const alone = results.filter((result) => result.verdict === (side === 'A' ? 'only-in-a' : 'only-in-b'));
  const fits = alone.filter(({ measure }) => measure === 'converged');
  const fitKey = (result: ComparedResult): string => `${result[own]} ${nameOf(result)}`;
  const whole = new Set(fits.map(fitKey));
  return [
    ...labelCells(lone).map(({ scenario, settings }) => [`cell ${scenario}`, ...settings].join(', ')),
    ...groups(fits, (fit) => (fit.procedure === undefined ? `estimator ${fit.estimator}` : nameOf(fit))).map(
      ([name, members]) => `${name} (${cellList(members.map((member) => member[own]))})`,
    ),
    ...byQuantity(
      alone.filter((result) => !whole.has(fitKey(result))),
      side,
    ),
  ];
}

function byQuantity(results: readonly ComparedResult[], side: 'A' | 'B'): string[] {
  return groups(results, (result) => `${nameOf(result)} ${result.quantity}`).map(([name, members]) => {
    const measures = new Set(members.map(({ measure }) => measure));
    const part = measures.has('estimate') ? '' : `: ${[...measures].join(', ')}`;
    const where = cellList(members.map((member) => member[`scenario${side}`]));
    return `${`${name} ${yearSpan(members)}`.trimEnd()}${part} (${where})`;
  });
}

function yearSpan(results: readonly ComparedResult[]): string {
  const years = [...new Set(results.flatMap(({ year }) => year ?? []))].sort((x, y) => x - y);
  if (years.length < 2) return years.join('');
  const [first, last] = [years[0], years[years.length - 1]];
  return last - first + 1 === years.length ? `${first}-${last}` : `${years.length} in ${first}-${last}`;
}

function statusChanges(comparison: Comparison): string[] {
  return rollups(
    comparison.statusChanges,
    (members) =>
      `${plural(
        sum(members, ({ count }) => count),
        members[0].procedure === undefined ? (members[0].estimator ? 'fit' : 'simulation') : 'projection',
      )} (${cellList(members.map(({ scenarioA }) => scenarioA))})`,
    (change) => `${nameOf(change)}, ${change.from} -> ${change.to}`,
  ).map((parts) => parts.join(': '));
}

function neverConverged({ results }: Comparison): string[] {
  const idle = results.filter(
    ({ measure, meanA, meanB }) => measure === 'converged' && meanA === 0 && meanB === 0,
  );
  return groups(idle, nameOf).map(
    ([name, members]) => `${name} (${cellList(members.map(({ scenarioA }) => scenarioA))})`,
  );
}

/** One line for each estimator, quantity and measure, with the cell and year in which it changed most. */
function largestChanges({ results, paired }: Comparison): string {
  const moved = results.filter((result) => result.verdict === 'moved');
  const excused = results.filter((result) => paired && result.verdict === 'within-monte-carlo-error');
  const size = ({ relativeChange }: ComparedResult): number => Math.abs(relativeChange ?? 0);
  // Every estimator faces the same truth, so it is shown once.
  const owner = ({ estimator, procedure, measure }: ComparedResult): string =>
    procedure ?? (measure === 'truth' ? MISSING : estimator);
  const lines = groups(
    moved.length > 0 ? moved : excused,
    (result) => `${owner(result)} ${result.quantity} ${result.measure}`,
  )
    .map(([, members]) => ({ members, worst: greatest(members, size) ?? members[0] }))
    .sort((x, y) => size(y.worst) - size(x.worst));
  if (lines.length === 0) return '';
  // The leader of each measure comes first, so that standard errors cannot crowd out the truth or the bias.
  const leaders = groups(lines, ({ worst }) => worst.measure).map(([, [leader]]) => leader);
  const shown = [...new Set([...leaders, ...lines])].slice(0, MOST_LINES);
  const table = textTable(
    [
      lines.some(({ worst }) => worst.procedure !== undefined) ? 'of' : 'estimator',
      'quantity',
      'measure',
      'years',
      'cells',
      'most in',
      'A',
      'B',
      'B - A',
      'MCSE',
      'relative',
    ],
    lines
      .filter((line) => shown.includes(line))
      .map(({ members, worst }) => [
        owner(worst),
        worst.quantity,
        worst.measure,
        yearSpan(members),
        cellList(members.map(({ scenarioA }) => scenarioA)).replace(/^cells? /, ''),
        [`cell ${worst.scenarioA}`, worst.year ?? []].flat().join(', '),
        ...[worst.meanA, worst.meanB, worst.meanChange, worst.mcse].map(formatNumber),
        `${formatNumber(100 * (worst.relativeChange ?? NaN))}%`,
      ]),
  );
  const heading = moved.length > 0 ? 'What moved most' : 'The largest changes, all within Monte Carlo error';
  const rest =
    lines.length > shown.length ? `\nand ${lines.length - shown.length} more; --out writes them all` : '';
  const key =
    'Verdicts rest on the mean relative change, which one wild fit sways far less than it does B - A.';
  return `${heading} (means over replicates; cells are numbered as in A):\n${table}${rest}\n${key}`;
}
