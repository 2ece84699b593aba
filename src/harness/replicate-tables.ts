import { formatCsvCell } from '../data/format-csv.js';
import type { Draw } from '../scenarios/draws.js';
import { storedMessage } from '../settings/short-text.js';
import { hasManagement, hasTruthAlone } from './manifest.js';
import type { ReplicateFit } from './replicate.js';
import type { Manifest } from './study-results.js';

/** The tables that hold rows for every replicate, and so are streamed to disk. */
const REPLICATE_TABLES = {
  fits: ['scenario', 'replicate', 'estimator', 'status', 'objective', 'max_gradient', 'message'],
  estimates: ['scenario', 'replicate', 'estimator', 'quantity', 'year', 'truth', 'estimate', 'se', 'status'],
  draws: ['scenario', 'replicate', 'setting', 'value'],
} as const;

const STOCK_COLUMNS = ['year', 'ssb', 'ssb_ssbmsy', 'f_fmsy', 'recruits', 'catch'] as const;

/** Those that a study with management adds. */
const LOOP_TABLES = {
  history: ['scenario', 'replicate', ...STOCK_COLUMNS, 'msy'],
  trajectories: ['scenario', 'replicate', 'procedure', ...STOCK_COLUMNS, 'tac', 'shortfall'],
  decisions: [
    'scenario',
    'replicate',
    'procedure',
    'year',
    'estimator',
    'status',
    'state',
    'true_state',
    'estimated_state',
    'raw_advice',
    'advice',
    'fallback',
    'kind',
    'month',
    'advice_year',
    'message',
    'previous_advice',
  ],
} as const;

/** The one that a study with no estimator and no management adds. */
const TRUTH_TABLES = { truth: ['scenario', 'replicate', 'quantity', 'year', 'truth'] } as const;

export type ReplicateTable =
  keyof typeof REPLICATE_TABLES | keyof typeof LOOP_TABLES | keyof typeof TRUTH_TABLES;

export const TABLE_COLUMNS: Readonly<Record<ReplicateTable, readonly string[]>> = {
  ...REPLICATE_TABLES,
  ...LOOP_TABLES,
  ...TRUTH_TABLES,
};

/** As the version that the manifest names wrote them. */
export function columnsOf(table: ReplicateTable, { productVersion }: Manifest): readonly string[] {
  return TABLE_COLUMNS[table].filter((column) => column !== 'previous_advice' || productVersion !== '0.1.0');
}

/** The tables that a run streams, always in this order. */
export function tablesOf(manifest: Manifest): ReplicateTable[] {
  return Object.keys({
    ...REPLICATE_TABLES,
    ...(hasManagement(manifest) && LOOP_TABLES),
    ...(hasTruthAlone(manifest) && TRUTH_TABLES),
  }) as ReplicateTable[];
}

const quotedNames = new Map<string, string>();

/** Quoting is slow beside joining numbers, and the same few names fill millions of rows. */
export function nameCell(name: string): string {
  let cell = quotedNames.get(name);
  if (cell === undefined) quotedNames.set(name, (cell = formatCsvCell(name)));
  return cell;
}

/** On one line, so that a row is a line. */
export function messageCell(message: string | undefined): string {
  return message === undefined ? '' : formatCsvCell(storedMessage(message.replace(/[\r\n]/g, ' ')));
}

export function fitLine(
  scenario: number,
  replicate: number,
  { estimator, assessment }: ReplicateFit,
): string {
  const { status, objective, maxGradient, message } = assessment;
  return `${scenario},${replicate},${nameCell(estimator)},${status},${objective ?? ''},${maxGradient ?? ''},${messageCell(message)}\n`;
}

export function drawLines(scenario: number, replicate: number, draws: readonly Draw[]): string {
  return draws
    .map(({ setting, value }) => `${scenario},${replicate},${nameCell(setting)},${value}\n`)
    .join('');
}
