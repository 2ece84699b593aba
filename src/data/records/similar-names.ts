import { group } from 'd3-array';
import { quoted } from '../../settings/short-text.js';
import { cellError } from '../cells.js';
import { choosing } from '../ledger.js';
import type { Entry, Reading } from '../table-form.js';

type Part = 'name' | 'zone' | 'fleet';

/**
 * Names that differ only in letter case, spacing or a final full stop are distinct if they appear side by side.
 * Otherwise one is most likely a slip, which would split a series in two.
 */
export function checkSimilarNames(
  { table, form, notices, ledger }: Reading,
  entries: readonly Entry[],
): void {
  const parts: [Part, string, readonly Entry[]][] = [
    ['name', form.name.plural, entries],
    ['zone', 'zones', entries],
    ['fleet', 'fleets', entries.filter(({ event }) => event === 'return')],
  ];
  for (const [part, plural, rows] of parts) {
    const byName = group(rows, (entry) => entry[part] ?? '');
    for (const alike of group(byName.keys(), simplified).values()) {
      if (alike.length === 1) continue;
      const [first, second] = alike.map((name) => byName.get(name) ?? []);
      const placeOf = (entry: Entry): string =>
        JSON.stringify([
          entry.year,
          entry.month,
          part !== 'zone' && entry.zone,
          part !== 'name' && entry.name,
          entry.class,
          entry.length,
        ]);
      const places = new Set(first.map(placeOf));
      const isMeant =
        (ledger.isSimulated && form.long !== undefined) ||
        alike.some((name) => ledger.choiceOf(name) === 'use');
      if (!isMeant && !second.some((entry) => places.has(placeOf(entry)))) {
        throw cellError(
          table,
          second[0],
          `${quoted([alike[1]])} differs from ${quoted([alike[0]])} on line ${first[0].line} only in letter case, spacing ` +
            `or punctuation. Spell them alike or, if they are different ${plural}, add ${choosing(alike[1], 'use')}.`,
        );
      }
      notices.push(`${table.file}: took ${quoted(alike)} as different ${plural}.`);
    }
  }
}

function simplified(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}]|\.$/gu, '');
}
