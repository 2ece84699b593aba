import type { InputError } from '../settings/input-error.js';
import { CsvCursor, type Place } from '../data/csv-cursor.js';

/** A table that begins with scenario and replicate and is sorted by them, read one replicate at a time. */
export class ReplicateTable<Column extends string> {
  /** Where each column is in a row. */
  readonly columns: Readonly<Record<Column, number>>;
  private readonly cursor: CsvCursor;
  private readonly header: readonly string[];
  /** Where each cell passed so far begins, for when the other run's grid is in another order. */
  private readonly starts = new Map<number, Place>();
  private scenario = 0;
  private replicate = 0;

  constructor(file: string, names: readonly Column[]) {
    this.cursor = new CsvCursor(file);
    try {
      this.cursor.advance();
      const header = (this.header = this.cursor.cells ?? []);
      if (
        header[0] !== 'scenario' ||
        header[1] !== 'replicate' ||
        names.some((name) => !header.includes(name))
      )
        throw this.error(`expected the columns scenario, replicate, ${names.join(', ')}`);
      const positions = names.map((name) => [name, header.indexOf(name)]);
      this.columns = Object.fromEntries(positions) as Record<Column, number>;
      this.advance();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Visits each row of one replicate. Cells may be asked for in any order, and their replicates from 1 up. */
  read(scenario: number, replicate: number, visit: (row: readonly string[]) => void): void {
    const start = replicate === 1 ? this.starts.get(scenario) : undefined;
    if (start && start.byte !== this.cursor.byte) {
      this.cursor.moveTo(start);
      [this.scenario, this.replicate] = [scenario, 0];
      this.checkRow();
    }
    while (this.cursor.cells && this.scenario < scenario) this.advance();
    while (this.cursor.cells && this.scenario === scenario && this.replicate === replicate) {
      visit(this.cursor.cells);
      this.advance();
    }
  }

  /** A number of the row being visited, or NaN if it is missing. */
  number(row: readonly string[], column: number): number {
    const text = row[column];
    if (text === '') return NaN;
    const value = Number(text);
    if (Number.isNaN(value) && text !== 'NaN' && text !== 'NA')
      throw this.error(`${this.header[column]}: expected a number, got "${text}"`);
    return value;
  }

  error(problem: string): InputError {
    return this.cursor.error(problem);
  }

  close(): void {
    this.cursor.close();
  }

  private advance(): void {
    this.cursor.advance();
    this.checkRow();
  }

  private checkRow(): void {
    const { cells, byte, line } = this.cursor;
    if (!cells) return;
    if (cells.length !== this.header.length)
      throw this.error(`expected ${this.header.length} cells, got ${cells.length}`);
    const scenario = Number(cells[0]);
    const replicate = Number(cells[1]);
    if (scenario === this.scenario && replicate === this.replicate) return;
    const isLater = scenario > this.scenario || (scenario === this.scenario && replicate > this.replicate);
    if (!isLater || !Number.isInteger(scenario) || !Number.isInteger(replicate) || replicate < 1)
      throw this.error('expected rows in order of scenario and replicate, each a whole number from 1');
    if (scenario > this.scenario) this.starts.set(scenario, { byte, line });
    [this.scenario, this.replicate] = [scenario, replicate];
  }
}
