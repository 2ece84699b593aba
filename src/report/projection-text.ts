import type { Projection } from '../management/projection.js';
import { formatNumber } from './format-number.js';
import { textTable } from './text-table.js';

/** A projection's decisions and its trajectory, each as a table unless it is empty. */
export function projectionTables({ decisions, years }: Projection): string[] {
  const decided = textTable(
    ['decided', 'month', 'for', 'status', 'state', 'true', 'estimated', 'kind', 'raw', 'advice', 'note'],
    decisions.map((decision) => [
      ...[decision.year, decision.month ?? '', decision.adviceYear].map(String),
      decision.status,
      decision.state ?? '',
      ...[decision.trueState, decision.estimatedState].map(formatNumber),
      decision.kind,
      ...[decision.rawAdvice, decision.advice].map(formatNumber),
      [decision.fallback && 'fallback', decision.message].filter(Boolean).join(': '),
    ]),
  );
  const trajectory = textTable(
    ['year', 'ssb', 'ssb_ssbmsy', 'f_fmsy', 'recruits', 'catch', 'tac', 'shortfall'],
    years.map(({ year, ssb, ssbRatio, fRatio, recruits, catch: caught, tac, shortfall }) => [
      String(year),
      ...[ssb, ssbRatio, fRatio, recruits, caught, tac, shortfall].map(formatNumber),
    ]),
  );
  return [...(decisions.length > 0 ? [decided] : []), ...(years.length > 0 ? [trajectory] : [])];
}
