import { greatest, group, least, max, sum } from 'd3-array';
import type { StudyResults } from '../../harness/study-results.js';
import type { BiasRow } from '../../statistics/bias-row.js';
import { formatError, formatEstimate, plural } from '../format-number.js';
import { chooseQuantities } from '../headline.js';
import { cellList } from '../labels.js';
import { lastYearLabel, lastYearRows } from '../last-year-rows.js';
import { canJudge, FEWEST_REPLICATES, inWords, isClear, type Judged } from '../page/evidence.js';
import type { Findings } from '../page/findings.js';

const NOMINAL_COVERAGE = 0.95;

/** What each estimator's headline quantities show, over every cell. */
export function biasFindings(results: StudyResults): Findings | undefined {
  if (results.bias.length === 0) return undefined;
  const { cells, management, manifest } = results;
  const apart = cells
    .map(({ scenario }) => scenario)
    .filter((scenario) => manifest.weights?.[scenario - 1] === 0);
  const lead = [
    `Bias ${management ? 'of fits to the history ' : ''}is judged here by the median error against the truth, in up to ` +
      'three quantities for each estimator. Other quantities and years may differ.',
    ...(apart.length > 0 ? [`Robustness tests (${cellList(apart)}) are included.`] : []),
  ].join(' ');
  const byEstimator = group(lastYearRows(results.bias), (row) => row.estimator);
  const points = [...byEstimator].map(([name, rows]) => ({ name, text: verdict(rows, cells.length) }));
  return { lead: [lead], points, closing: [] };
}

function verdict(rows: readonly BiasRow[], cellCount: number): string {
  const rates = rows.filter(({ statistic }) => statistic === 'convergence_rate');
  const [attempted, failed] = [sum(rates, (row) => row.n), sum(rates, (row) => row.nFailed)];
  if (failed === attempted)
    return `never converged (${plural(attempted, 'fit')}), so nothing is known of its bias.`;
  const errors = rows.filter(({ statistic }) => statistic === 'median_relative_error');
  const quantities = chooseQuantities([...new Set(errors.map((row) => row.quantity))]);
  const headline = quantities.map((quantity) => ({
    label: lastYearLabel(quantity, errors),
    judged: errors.filter((row) => row.quantity === quantity).filter(canJudge),
  }));
  const most =
    cellCount > 1 ? `, at worst ${max(rates, (row) => row.nFailed) ?? 0} of ${rates[0].n} in a cell` : '';
  const failures = failed > 0 ? [`${failed} of its ${attempted} fits failed${most}.`] : [];
  if (headline.length === 0)
    return ['reports nothing that has a true value to compare with.', ...failures].join(' ');
  if (headline.every(({ judged }) => judged.length === 0))
    return [
      `has too few converged fits to judge (it takes ${FEWEST_REPLICATES} in a cell).`,
      ...failures,
    ].join(' ');

  const unjudged = rates
    .map(({ scenario }) => scenario)
    .filter((scenario) => headline.some(({ judged }) => !judged.some((row) => row.scenario === scenario)));
  const intervals = rows.filter((row) => row.statistic === 'coverage' && quantities.includes(row.quantity));
  return [
    `${biasClauses(headline, cellCount).join('; ')}.`,
    ...coverageSentence(intervals, cellCount),
    ...failures,
    ...(unjudged.length > 0
      ? [`Values from fewer than ${FEWEST_REPLICATES} fits${where(unjudged, cellCount)} are not judged.`]
      : []),
  ].join(' ');
}

interface Scored {
  readonly label: string;
  readonly judged: readonly Judged<BiasRow>[];
}

function biasClauses(headline: readonly Scored[], cellCount: number): string[] {
  const clear = headline.flatMap(({ label, judged }) => {
    const sides = [1, -1].flatMap((sign) => {
      const side = judged.filter((row) => isClear(row) && Math.sign(row.estimate) === sign);
      const worst = greatest(side, (row) => Math.abs(row.estimate));
      if (!worst) return [];
      const error = `${formatError(worst.estimate, worst.mcse)}%`;
      const size = side.length > 1 ? `up to ${error}, in cell ${worst.scenario}` : error;
      return `too ${sign > 0 ? 'high' : 'low'}${where(
        side.map((row) => row.scenario),
        cellCount,
      )} (${size})`;
    });
    return sides.length > 0 ? `${label} ${sides.join(' and ')}` : [];
  });
  const unclear = headline
    .filter(({ judged }) => judged.length > 0 && !judged.some(isClear))
    .map(({ label, judged }) => {
      if (judged.length === cellCount && cellCount > 1) return label;
      const size = judged.length === 1 ? ` (${formatError(judged[0].estimate, judged[0].mcse)}%)` : '';
      return (
        label +
        where(
          judged.map((row) => row.scenario),
          cellCount,
        ) +
        size
      );
    });
  return [
    ...(clear.length > 0 ? [`puts ${clear.join('; ')}`] : []),
    ...(unclear.length > 0
      ? [`${clear.length > 0 ? 'it ' : ''}shows no clear bias in ${inWords(unclear, 'or')}`]
      : []),
  ];
}

function coverageSentence(rows: readonly BiasRow[], cellCount: number): string[] {
  const short = rows.filter(canJudge).filter(({ estimate, mcse, n }) => {
    // A share of 0 has an MCSE of zero, so the error at 95% is the least that is allowed.
    const error = Math.max(mcse, Math.sqrt((NOMINAL_COVERAGE * (1 - NOMINAL_COVERAGE)) / n));
    return estimate < NOMINAL_COVERAGE && isClear({ estimate: estimate - NOMINAL_COVERAGE, mcse: error, n });
  });
  const worst = least(short, (row) => row.estimate);
  if (!worst) return [];
  const share =
    worst.estimate === 0
      ? `none of ${worst.n}`
      : `only ${formatEstimate(100 * worst.estimate, 100 * worst.mcse)}% of`;
  return [
    `At worst, its 95% intervals for ${lastYearLabel(worst.quantity, [worst])} hold the truth in ${share} fits${where([worst.scenario], cellCount)}.`,
  ];
}

function where(scenarios: readonly number[], cellCount: number): string {
  if (cellCount === 1) return '';
  return scenarios.length === cellCount ? ' in every cell' : ` in ${cellList(scenarios)}`;
}
