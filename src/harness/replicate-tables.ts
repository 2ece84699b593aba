import { formatCsvCell } from '../data/format-csv.js';
import type { Draw } from '../scenarios/draws.js';
import type { ReplicateFit } from './replicate.js';
import type { Score } from './scoring.js';

/** The tables that hold rows for every replicate, and so are streamed to disk. */
export const REPLICATE_TABLES = {
  fits: ['scenario', 'replicate', 'estimator', 'status', 'objective', 'max_gradient', 'message'],
  estimates: ['scenario', 'replicate', 'estimator', 'quantity', 'year', 'truth', 'estimate', 'se', 'status'],
  draws: ['scenario', 'replicate', 'setting', 'value'],
} as const;

export type ReplicateTable = keyof typeof REPLICATE_TABLES;

const quotedNames = new Map<string, string>();

/** Quoting is slow beside joining numbers, and the same few names fill millions of rows. */
function nameCell(name: string): string {
  let cell = quotedNames.get(name);
  if (cell === undefined) quotedNames.set(name, (cell = formatCsvCell(name)));
  return cell;
}

export function fitLine(
  scenario: number,
  replicate: number,
  { estimator, assessment }: ReplicateFit,
): string {
  const { status, objective, maxGradient, message } = assessment;
  const note = message === undefined ? '' : formatCsvCell(message.replaceAll('\n', ' '));
  return `${scenario},${replicate},${nameCell(estimator)},${status},${objective ?? ''},${maxGradient ?? ''},${note}\n`;
}

export function estimateLines(
  scenario: number,
  replicate: number,
  fit: ReplicateFit,
  scores: readonly Score[],
): string {
  const head = `${scenario},${replicate},${nameCell(fit.estimator)},`;
  const tail = `,${fit.assessment.status}\n`;
  let lines = '';
  for (const { quantity, year, truth, estimate, se } of scores) {
    lines += `${head}${nameCell(quantity)},${year ?? ''},${truth ?? ''},${estimate},${se ?? ''}${tail}`;
  }
  return lines;
}

export function drawLines(scenario: number, replicate: number, draws: readonly Draw[]): string {
  return draws
    .map(({ setting, value }) => `${scenario},${replicate},${nameCell(setting)},${value}\n`)
    .join('');
}
