import { groups } from 'd3-array';
import { type BaselineComparison, type CheckChange, labelOf, type Unpaired } from '../comparison/baseline.js';
import { MISSING, plural } from './format-number.js';
import { paragraphs, type Section } from './html-page.js';
import { groupedHtmlTable } from './html-table.js';
import { oneLine, wrap } from './plain-text.js';
import { textTable } from './text-table.js';

const HEADING = 'Against the baseline';
const COLUMNS = ['check', 'baseline', 'now', 'change', 'verdict'];
const WIDTH = 100;

const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

function sizeOf(value: number | null, measure: CheckChange['measure']): string {
  if (value === null) return 'NA';
  return measure === 'order' ? value.toFixed(3) : value === 0 ? '0' : value.toExponential(2);
}

function changeText({ change }: CheckChange): string {
  if (change === null) return MISSING;
  const text = (100 * Math.abs(change)).toFixed(Math.abs(change) < 1 ? 1 : 0);
  return Number(text) === 0 ? '0%' : `${change < 0 ? '-' : '+'}${text}%`;
}

function noteOf({ tolerance }: BaselineComparison): string {
  return `Each row is an error, or an order. An error that rises by over ${percent(tolerance)} is worse, and so is an order that falls by as much. Errors at rounding level are no change.`;
}

function tablesOf({ changes, pairs }: BaselineComparison): { heading: string; rows: string[][] }[] {
  return groups(changes, ({ scheme }) => scheme).map(([scheme, own]) => {
    const before = pairs.find(({ now }) => now === scheme)?.before ?? scheme;
    return {
      heading: before === scheme ? scheme || 'formulas' : `${scheme}, against ${before}`,
      rows: own.map((each) => [
        each.check,
        sizeOf(each.before, each.measure),
        sizeOf(each.now, each.measure),
        changeText(each),
        (each.verdict === 'worse' ? 'WORSE' : each.verdict) + (each.reason ? `: ${each.reason}` : ''),
      ]),
    };
  });
}

/** What happened to one check, and by how much. */
export function describeChange(each: CheckChange): string {
  const { measure, before, now, change, reason } = each;
  const factor =
    change !== null && change >= 1 ? `${Number((1 + change).toPrecision(3))} times` : changeText(each);
  const amount = change === null ? '' : ` (${factor})`;
  return `${reason ? `${reason}; ` : ''}the ${measure} went from ${sizeOf(before, measure)} to ${sizeOf(now, measure)}${amount}`;
}

/** A check that all of several schemes lack is named once. */
function unpairedLines({ onlyBefore, onlyNow, pairs }: BaselineComparison): string[] {
  const list = (unpaired: readonly Unpaired[]): string =>
    groups(unpaired, ({ check }) => check)
      .flatMap(([check, own]) =>
        check !== undefined && own.length > 1 && own.length === pairs.length
          ? `${check} (every scheme)`
          : own.map(labelOf),
      )
      .join('; ');
  return [
    ...(onlyBefore.length > 0 ? [`Only in the baseline, so not compared: ${list(onlyBefore)}.`] : []),
    ...(onlyNow.length > 0 ? [`Not in the baseline, so not compared: ${list(onlyNow)}.`] : []),
  ];
}

function worseLines({ changes }: BaselineComparison): string[] {
  return changes
    .filter(({ verdict }) => verdict === 'worse')
    .map((each) => `Worse: ${labelOf(each)}: ${describeChange(each)}.`);
}

export function baselineVerdict({ changes, tolerance, failing }: BaselineComparison): string {
  const count = (wanted: CheckChange['verdict']): number =>
    changes.filter(({ verdict }) => verdict === wanted).length;
  const counts = `${count('worse')} worse, ${count('better')} better and ${count('same')} the same, at a tolerance of ${percent(tolerance)}`;
  const limits =
    failing.length > 0 ? ` NOT verified, with ${plural(failing.length, 'check')} beyond the limits.` : '';
  return `${count('worse') > 0 ? 'WORSE' : 'No worse'} than the baseline: ${counts}.${limits}`;
}

/** For the terminal. */
export function baselineTables(comparison: BaselineComparison): string {
  const tables = tablesOf(comparison).map(
    ({ heading, rows }) => `${oneLine(heading)}\n${textTable(COLUMNS, rows)}`,
  );
  return [wrap(`${HEADING}. ${noteOf(comparison)}`, WIDTH).join('\n'), ...tables].join('\n\n');
}

export function baselineEnding(comparison: BaselineComparison): string[] {
  return [
    ...unpairedLines(comparison).flatMap((line) => wrap(line, WIDTH)),
    ...worseLines(comparison).map(oneLine),
    baselineVerdict(comparison),
  ];
}

/** For `compare`, which has no other account of the checks that fail. */
export function baselineSummary(comparison: BaselineComparison): string {
  const failing = comparison.failing.map((label) => oneLine(`Beyond its limit: ${label}.`));
  return [baselineTables(comparison), '', ...failing, ...baselineEnding(comparison)].join('\n');
}

export function baselineSection(comparison: BaselineComparison): Section {
  return {
    heading: HEADING,
    content: [
      paragraphs(noteOf(comparison), ...unpairedLines(comparison)),
      groupedHtmlTable(COLUMNS, tablesOf(comparison), []),
    ],
  };
}
