import { InputError } from '../../settings/input-error.js';
import type { Span } from '../spans.js';

/** One of `count` shares of a run, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

const LONGEST_TURN = 256;
/** A turn is at most one part in this many of what a shard has had, which bounds how unequal shards are. */
const TURNS_TO_DOUBLE = 16;

export function parseShard(text: string): Shard {
  const [index, count] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1) ?? ['0', '0']).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`shard: expected I/N with I from 1 to N, such as 2/8, got ${text}`);
}

export function describeShard({ index, count }: Shard): string {
  return `shard ${index}/${count}`;
}

/** Shards take turns through each cell. The turns do not depend on `replicates`, so a larger run extends each shard. */
export function shardSpans({ index, count }: Shard, cells: number, replicates: number): Span[] {
  const spans: Span[] = [];
  for (let scenario = 1; scenario <= cells; scenario++) {
    // Each cell starts with another shard, which spreads a run that has few replicates.
    const place = (((index - scenario) % count) + count) % count;
    for (let each = 0; ;) {
      const length = Math.min(LONGEST_TURN, Math.max(1, Math.floor(each / TURNS_TO_DOUBLE)));
      const first = 1 + each * count + place * length;
      if (first > replicates) break;
      spans.push({ scenario, first, count: Math.min(length, replicates - first + 1) });
      each += length;
    }
  }
  return spans;
}
