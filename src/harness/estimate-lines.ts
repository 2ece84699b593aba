import { nameCell } from './replicate-tables.js';
import type { ReplicateFit } from './replicate.js';
import type { Score } from './scoring.js';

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
