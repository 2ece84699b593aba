import { join } from 'node:path';
import { group, range } from 'd3-array';
import { CsvCursor } from '../../data/csv-cursor.js';
import type { TruthRow } from '../../operating-models/truth.js';
import type { Study } from '../../scenarios/load-study.js';
import type { BatchNumbers } from '../batch.js';
import { FitCollector } from '../fit-numbers.js';
import { type LoopRecord, loopRecord } from '../loop-record.js';
import { isTruthAlone } from '../manifest.js';
import type { ReplicateTable } from '../replicate-tables.js';
import { lastOf } from '../spans.js';
import type { Piece } from './pieces.js';
import { loopReader, optionalNumber, type Row } from './stored-loop.js';

const REPLICATES_AT_A_TIME = 32;

/** Turns stored rows back into the numbers that their worker sent. Rows keep every digit, so nothing moves. */
export class PieceReader {
  private next: number;
  private readonly bytes = new Map<ReplicateTable, number>();

  constructor(
    private readonly piece: Piece,
    private readonly study: Study,
  ) {
    this.next = piece.first;
  }

  get isDone(): boolean {
    return this.next > lastOf(this.piece);
  }

  /** The next few replicates, up to `most`. The piece's failures and notices all come with its first. */
  read(most: number): BatchNumbers {
    const { piece, next: first } = this;
    const last = Math.min(most, lastOf(piece), first + REPLICATES_AT_A_TIME - 1);
    const collector = new FitCollector();
    const estimates = group(
      this.rows('estimates', last),
      (row) => row[1],
      (row) => row[2],
    );
    for (const [, replicate, estimator, status] of this.rows('fits', last)) {
      const scores = (estimates.get(replicate)?.get(estimator) ?? []).map((row) => ({
        quantity: row[3],
        year: optionalNumber(row[4]) ?? null,
        truth: optionalNumber(row[5]),
        estimate: Number(row[6]),
        se: optionalNumber(row[7]),
      }));
      collector.add(estimator, status, scores);
    }
    const loops = this.loops(last);
    const truths = this.truths(last);
    const { failures, notices } = first === piece.first ? piece : { failures: [], notices: [] };
    this.next = last + 1;
    const span = { scenario: piece.scenario, first, count: last - first + 1 };
    return { ...span, ...collector.numbers(), failures, notices, loops, truths };
  }

  private truths(last: number): TruthRow[][] {
    if (!isTruthAlone(this.study.cells[this.piece.scenario - 1].settings)) return [];
    const rows = group(this.rows('truth', last), (row) => Number(row[1]));
    return range(this.next, last + 1).map((replicate) =>
      (rows.get(replicate) ?? []).map(([, , quantity, year, value]) => ({
        quantity,
        year: optionalNumber(year) ?? null,
        value: Number(value),
      })),
    );
  }

  private loops(last: number): LoopRecord[] {
    const cell = this.study.cells[this.piece.scenario - 1];
    if (!cell.settings.management) return [];
    const loopOf = loopReader(cell, this.study.seed);
    const tables = (['history', 'trajectories', 'decisions'] as const).map((table) =>
      group(this.rows(table, last), (row) => Number(row[1])),
    );
    return range(this.next, last + 1).map((replicate) => {
      const [history, trajectories, decisions] = tables.map((rows) => rows.get(replicate) ?? []);
      return loopRecord(loopOf(replicate, { history, trajectories, decisions }));
    });
  }

  /** The table's unread rows, as far as that replicate. */
  private rows(table: ReplicateTable, last: number): Row[] {
    const [start, end] = this.piece.ranges[table] ?? [0, 0];
    let byte = this.bytes.get(table) ?? start;
    if (byte >= end) return [];
    const rows: Row[] = [];
    const cursor = new CsvCursor(join(this.piece.folder, `${table}.csv`));
    try {
      cursor.moveTo({ byte, line: 1 });
      while (cursor.cells && Number(cursor.cells[1]) <= last) {
        rows.push(cursor.cells);
        byte = cursor.nextByte;
        if (byte >= end) break;
        cursor.advance();
      }
    } finally {
      cursor.close();
    }
    this.bytes.set(table, byte);
    return rows;
  }
}
