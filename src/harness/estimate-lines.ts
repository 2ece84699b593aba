import { nameCell } from './replicate-tables.js';
import type { ReplicateFit } from './replicate.js';
import type { Score } from './scoring.js';
import type { TextBuffer } from './text-buffer.js';

/** These are most of what a run writes, so what lies between one row's numbers and the next's is copied, not encoded. */
export function appendEstimates(
  text: TextBuffer,
  scenario: number,
  replicate: number,
  { estimator, assessment: { status } }: ReplicateFit,
  scores: readonly Score[],
): void {
  const head = `${scenario},${replicate},${nameCell(estimator)},`;
  let previous: string | undefined;
  let [start, end] = [0, 0];
  for (let i = 0; i < scores.length; i++) {
    const { quantity, year, truth, estimate, se } = scores[i];
    if (i === 0) {
      text.append(`${head}${nameCell(quantity)},`);
    } else if (quantity === previous) {
      text.repeat(start, end);
    } else {
      start = text.length;
      text.append(`${status}\n${head}${nameCell(quantity)},`);
      end = text.length;
      previous = quantity;
    }
    text.appendCell(year);
    text.appendCell(truth);
    text.appendCell(estimate);
    text.appendCell(se);
  }
  if (scores.length > 0) text.append(`${status}\n`);
}
