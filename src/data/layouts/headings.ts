// What each header means, once the unit that follows it is set apart.
import { rollup } from 'd3-array';
import { findColumn, holdsRemarks } from '../columns.js';
import type { TableName } from '../data-set.js';
import type { Ledger } from '../ledger.js';
import type { Heading, TextTable } from '../read-table.js';
import { TABLES } from '../tables.js';

const BRACKETED = /^([^([]{1,200})[([](.{1,60})[)\]]$/s;
/** As a script or R spells it: catch_t, Catch..kg. or "length in mm". */
const SUFFIXED =
  /^(catch|landings|length|width|cv)[_., ]{1,3}(?:in[_. ])?(t|tonnes|kg|numbers|cm|mm|%|pct|percent)\.?$/;
const ALWAYS_KNOWN = ['year', 'month', 'zone', 'unit', 'cv'];
/** In "Catch (longline)" the brackets name a fleet. */
const UNIT_WORD =
  /\d|\b(k?t|mt|ton(ne)?s?|kgs?|kilo\w*|g|lbs?|pounds|n|nos?|num\w*|ind\w*|fish|thousands?|millions?)\b/;

/** Gives the table its `headings`. `held` are the tables that it may hold. */
export function withHeadings(table: TextTable, held: readonly TableName[], ledger: Ledger): TextTable {
  const known = held.flatMap((name) => {
    const { name: named, value, classes, synonyms, long } = TABLES[name];
    return [named.column, value, classes?.column, ...(synonyms?.value ?? []), ...(long?.columns ?? [])];
  });
  const isKnown = (stem: string): boolean =>
    known.includes(stem) || ALWAYS_KNOWN.includes(stem) || /^cv[_. -]|[_. -]cv$/.test(stem);
  // A fleet may be called "catch". To ignore it is to drop its rows, and not the column of values.
  const naming = findColumn(table, 'fleet', 'index');
  const namesRows = (header: string): boolean =>
    naming !== undefined &&
    table.rows.some(({ cells }) => cells[naming].trim().toLowerCase() === header.trim().toLowerCase());
  const written = table.header.map((header) => ({
    ...partsOf(header),
    isIgnored: ledger.choiceOf(header) === 'ignore' && !namesRows(header),
  }));
  const inUse = written.filter(({ isIgnored }, column) => !isIgnored && !holdsRemarks(table, column));
  const stems = rollup(
    inUse,
    ({ length }) => length,
    ({ stem }) => stem,
  );
  const strangers = inUse.filter(({ key, stem }) => key !== '' && !isKnown(stem));
  const headings = written.map(({ key, stem, unit, isIgnored }): Heading => {
    if (isIgnored) return { key: '', isIgnored };
    if (unit === undefined || !isKnown(stem) || stems.get(stem) !== 1) return { key, unit };
    // Beside other series, "Index (kg/tow)", "Catch (longline)" and catch_t are series of a wide table.
    const isSeries =
      held.length === 1 &&
      (BRACKETED.test(key)
        ? strangers.length > 0 &&
          (stem === 'catch' ? !UNIT_WORD.test(unit) : ['index', 'cpue', 'effort'].includes(stem))
        : strangers.some((other) => other.key.startsWith(stem))) &&
      !stems.has('fleet');
    return { key: isSeries ? key : stem, unit };
  });
  return { ...table, headings };
}

function partsOf(header: string): { key: string; stem: string; unit?: string } {
  const key = header.trim().toLowerCase();
  const parts = BRACKETED.exec(key) ?? SUFFIXED.exec(key);
  return parts ? { key, stem: parts[1].trim(), unit: parts[2].trim() } : { key, stem: key };
}
