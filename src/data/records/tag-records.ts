import { group } from 'd3-array';
import { quote } from '../../settings/short-text.js';
import { cellError } from '../cells.js';
import { requireColumn } from '../columns.js';
import { type TagRecord, UNNAMED_FLEET } from '../data-set.js';
import { type CountedEntry, countedEntries, measuredFish } from './measured-fish.js';
import { type Entry, type Reading, withoutUndefined } from '../table-form.js';

export function tagRecords(reading: Reading, entries: readonly Entry[]): TagRecord[] {
  const counted = countedEntries(reading, entries);
  refusePartlyFilled(reading, counted, 'zone', 'row');
  refusePartlyFilled(reading, counted.filter(isReturn), 'fleet', 'return');
  const followed = new Map<string, number | undefined>();
  for (const [name, ofGroup] of group(counted, (entry) => entry.name)) {
    followed.set(name, monthsFollowedOf(reading, ofGroup));
    checkGroup(reading, ofGroup, followed.get(name));
  }
  return counted.map((entry): TagRecord => {
    const { name, fleet } = entry;
    const fish = { group: name, ...measuredFish(entry) };
    return isReturn(entry)
      ? { ...fish, event: 'return', fleet: fleet ?? UNNAMED_FLEET }
      : withoutUndefined({ ...fish, event: 'release', fleet, monthsFollowed: followed.get(name) });
  });
}

function isReturn({ event }: Entry): boolean {
  return event === 'return';
}

function refusePartlyFilled(
  { table }: Reading,
  entries: readonly Entry[],
  header: 'zone' | 'fleet',
  row: string,
): void {
  const filled = entries.find((entry) => entry[header] !== undefined);
  const empty = entries.find((entry) => entry[header] === undefined);
  if (!filled || !empty) return;
  throw cellError(
    table,
    { line: empty.line, column: requireColumn(table, header) },
    `missing here but given on line ${filled.line}; expected a ${header} for every ${row} or for none.`,
  );
}

/** Any row of a group may give it. */
function monthsFollowedOf({ table }: Reading, ofGroup: readonly Entry[]): number | undefined {
  const given = ofGroup.filter(({ monthsFollowed }) => monthsFollowed !== undefined);
  const other = given.find(({ monthsFollowed }) => monthsFollowed !== given[0].monthsFollowed);
  if (!other) return given.at(0)?.monthsFollowed;
  throw cellError(
    table,
    { line: other.line, column: requireColumn(table, 'months_followed') },
    `group ${quote(other.name)} has another value on line ${given[0].line}; expected one for each group.`,
  );
}

/** The entries come in order of time. */
function checkGroup({ table }: Reading, ofGroup: readonly CountedEntry[], monthsFollowed = Infinity): void {
  const refuse = (entry: Entry, header: string, reason: string): Error =>
    cellError(
      table,
      { line: entry.line, column: requireColumn(table, header) },
      `group ${quote(entry.name)} ${reason}`,
    );
  const releases = ofGroup.filter((entry) => !isReturn(entry));
  if (releases.length === 0) throw refuse(ofGroup[0], 'event', 'has returns but no release; expected both.');
  const [first] = releases;
  const monthsSince = ({ year, month }: CountedEntry): number =>
    12 * (year - first.year) + month - first.month;
  const released = `is released in ${first.year}, month ${first.month} (line ${first.line})`;
  const later = releases.find((entry) => monthsSince(entry) > 0);
  if (later)
    throw refuse(later, 'month', `${released}; expected a separate group for each month of release.`);
  let atLiberty = releases.reduce((total, { value }) => total + value, 0);
  for (const entry of ofGroup.filter(isReturn)) {
    if (monthsSince(entry) < 0) throw refuse(entry, 'month', `${released}; expected no return before that.`);
    if (monthsSince(entry) >= monthsFollowed) {
      throw refuse(
        entry,
        'month',
        `${released} and followed for ${monthsFollowed} months; expected no later return.`,
      );
    }
    atLiberty -= entry.value;
    if (atLiberty < 0)
      throw refuse(entry, 'count', 'has by now more returns than releases; expected at most as many.');
  }
}
