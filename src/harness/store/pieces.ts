import type { Incidents } from '../incidents.js';
import type { ReplicateTable } from '../replicate-tables.js';
import { inOrder, lastOf, type Span } from '../spans.js';

export type ByteRange = readonly [start: number, end: number];

/** A span of replicates whose rows are on disk, in the tables of one folder. */
export interface Piece extends Span, Incidents {
  readonly folder: string;
  readonly ranges: Readonly<Partial<Record<ReplicateTable, ByteRange>>>;
}

/** The pieces of one run. No replicate is in two. */
export class Pieces {
  private readonly byStart = new Map<string, Piece>();

  /** Where pieces overlap, as when a scheduler ran a task twice, one is used and the others are left out. */
  constructor(found: readonly Piece[]) {
    let latest: Piece | undefined;
    for (const piece of found.toSorted((left, right) => inOrder(left, right) || right.count - left.count)) {
      if (latest?.scenario === piece.scenario && lastOf(latest) >= piece.first) continue;
      this.add((latest = piece));
    }
  }

  add(piece: Piece): void {
    this.byStart.set(`${piece.scenario} ${piece.first}`, piece);
  }

  startingAt(scenario: number, first: number): Piece | undefined {
    return this.byStart.get(`${scenario} ${first}`);
  }

  all(): Piece[] {
    return [...this.byStart.values()].sort(inOrder);
  }
}
