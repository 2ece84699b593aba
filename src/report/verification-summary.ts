import type { BaselineComparison } from '../comparison/baseline.js';
import type { Verification } from '../verification/verification.js';
import { baselineEnding, baselineTables } from './baseline-tables.js';
import { oneLine, wrap } from './plain-text.js';
import { textTable } from './text-table.js';
import { failureLines, verdict, verificationTables, waiverLines } from './verification-tables.js';

const WIDTH = 100;

/** For the terminal, with the failures and the verdict last. */
export function verificationSummary(verification: Verification, baseline?: BaselineComparison): string {
  const tables = Object.values(verificationTables(verification)).map(({ heading, note, header, rows }) =>
    [...wrap(`${heading}. ${note}`, WIDTH), '', textTable(header, rows)].join('\n'),
  );
  const ending = [
    ...waiverLines(verification).flatMap((line) => wrap(line, WIDTH)),
    ...failureLines(verification).map(oneLine),
    verdict(verification),
    ...(baseline ? baselineEnding(baseline) : []),
  ];
  return [...tables, ...(baseline ? [baselineTables(baseline)] : []), ending.join('\n')].join('\n\n');
}
