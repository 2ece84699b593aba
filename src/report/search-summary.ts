import type { Bracketing } from '../search/bracket.js';
import type { Failures } from '../search/failures.js';
import type { Finding } from '../search/finding.js';
import type { MapPoint } from '../search/landscape.js';
import type { Measured } from '../search/measure-samples.js';
import { formatNumber, formatShare, plural } from './format-number.js';
import { shorten, wrap } from './plain-text.js';
import { textTable } from './text-table.js';

const LONGEST_REASON = 300;

function brief(value: number | null): string {
  return value === null ? 'no value' : formatNumber(Number(value.toPrecision(3)));
}

function estimateText({ estimate, mcse }: Measured): string {
  return `${brief(estimate)}${mcse === null ? '' : ` ± ${formatNumber(Number(mcse.toPrecision(2)))}`}`;
}

export function withError(measured: Measured): string {
  const { nFailed, fallbackRate } = measured;
  const faults = [
    ...(nFailed > 0 ? [`${nFailed} failed`] : []),
    ...(fallbackRate ? [`${formatShare(fallbackRate)}% of decisions fell back`] : []),
  ];
  return `${estimateText(measured)}${faults.length > 0 ? ` (${faults.join('; ')})` : ''}`;
}

export function trialTable({ trials }: Bracketing, statistic: string): string {
  const rows = trials
    .toSorted((a, b) => a.value - b.value)
    .map((trial) => [
      String(trial.value),
      estimateText(trial),
      formatShare(trial.fallbackRate ?? null),
      String(trial.nFailed),
    ]);
  return textTable(['value', statistic, 'fallback %', 'failed'], rows);
}

/** How many fits or projections failed in a whole search, how many decisions fell back, and why. */
export function failureSentences(failures: Failures, noun: 'fit' | 'projection'): string {
  const { attempts, failed, decisions, fallbacks, firstFailure = '', firstFallback = '' } = failures;
  const tally = (count: number, total: number, thing: string, verb: string, first: string): string =>
    count === 0
      ? `None of ${plural(total, thing)} ${verb}.`
      : `${count} of ${plural(total, thing)} ${verb} (${formatShare(count / total)}%). The first: ${shorten(first, LONGEST_REASON).replace(/\.?$/, '.')}`;
  const sentences = [
    tally(failed, attempts, noun, 'failed', firstFailure).replace(/^None/, 'none'),
    ...(decisions > 0 ? [tally(fallbacks, decisions, 'decision', 'fell back', firstFallback)] : []),
  ];
  return `In the whole search, ${sentences.join(' ')}`;
}

export function failuresOf({ failures, base }: Finding): string {
  return failureSentences(failures, base.fallbackRate === undefined ? 'fit' : 'projection');
}

/** Which settings, how far, and what happened; or how much was searched. */
export function findingSentence(finding: Finding, batch: number): string {
  const { claim, base, counterexample, tried, withoutValue, unconfirmed, replicates } = finding;
  if (counterexample) {
    const fresh = `${withError(counterexample)} on ${counterexample.n} fresh replicates`;
    const moves = counterexample.departures.map(
      ({ setting, base: from, value }) =>
        `${setting} ${value < from ? 'falls' : 'rises'} from ${formatNumber(from)} to ${value}`,
    );
    if (moves.length === 0)
      return `The claim that ${claim} is already broken in the base scenario, where the statistic is ${fresh}.`;
    return `The claim that ${claim} breaks when ${new Intl.ListFormat('en-GB').format(moves)}: the statistic goes from ${withError(base)} to ${fresh}.`;
  }
  return [
    `No counterexample to the claim that ${claim} was confirmed among ${tried} candidates of at least ${batch} replicates`,
    `(${replicates} replicates in all). The statistic is ${withError(base)} in the base scenario.`,
    ...(unconfirmed > 0
      ? [`${unconfirmed} seemed to break it, but not beyond Monte Carlo error on fresh streams.`]
      : []),
    ...(withoutValue > 0
      ? [`${withoutValue} gave no value, because their fits failed or their settings do not go together.`]
      : []),
    'This is no proof that it holds over the ranges.',
  ].join(' ');
}

export const INFLUENCE_HEADER = ['setting', 'base', 'from', 'to', 'statistic at from', 'at to', 'swing'];

export function influenceRows({ influence }: Finding): string[][] {
  return influence.map(({ setting, base, range, atLow, atHigh, swing }) => [
    setting,
    formatNumber(base),
    ...range.map(String),
    ...[atLow, atHigh, swing].map(brief),
  ]);
}

const MARKS = { holds: '', unclear: '?', broken: 'X', 'no-value': '' };

export const FAULT_NOTE = '*: some replicates failed, or decisions fell back.';

export function hasFaults({ estimate, nFailed, fallbackRate }: MapPoint): boolean {
  return estimate !== null && nFailed + (fallbackRate ?? 0) > 0;
}

export function mapLabel(point: MapPoint): string {
  const { estimate } = point;
  return estimate === null
    ? '-'
    : estimate.toFixed(Math.abs(estimate) < 10 ? 2 : 0) + (hasFaults(point) ? '*' : '');
}

function mapTable({ map: { settings, points } }: Finding): string {
  const [across, down] = [0, 1].map((axis) => [...new Set(points.map(({ values }) => values.at(axis)))]);
  const rows = down
    .toReversed()
    .map((row) => [
      String(row ?? ''),
      ...points
        .filter(({ values }) => values.at(1) === row)
        .map((point) => `${mapLabel(point)}${MARKS[point.standing]}`),
    ]);
  const heading = `Across: ${settings[0]}${settings.length > 1 ? `. Down: ${settings[1]}` : ''}.`;
  return `${heading}\nX: broken by over 2 Monte Carlo errors. ?: too close to tell. -: no value.\n${points.some(hasFaults) ? `${FAULT_NOTE}\n` : ''}${textTable(['', ...across.map(String)], rows)}`;
}

export function findingSummary(finding: Finding, batch: number): string {
  return [
    wrap(`${finding.name}: ${findingSentence(finding, batch)}`, 110).join('\n'),
    wrap(failuresOf(finding), 110).join('\n'),
    textTable(INFLUENCE_HEADER, influenceRows(finding)),
    mapTable(finding),
  ].join('\n\n');
}
