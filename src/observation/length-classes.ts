import { range } from 'd3-array';
import { settingError } from '../settings/input-error.js';
import type { ObservationSettings } from './settings.js';

/** The part of one of the model's cells that lies in one class of the data. */
interface Overlap {
  readonly cell: number;
  readonly lengthClass: number;
  readonly share: number;
}

const MOST_CLASSES = 5000;
const NOTABLE_TAIL = 0.01;

/** The length classes of the data, laid over the model's cells. The end classes hold the tails. */
export class LengthClasses {
  /** Lower edges, in cm. */
  readonly edges: readonly number[];
  readonly width: number;
  readonly overlaps: readonly Overlap[];
  /** Of each cell, the share below the first edge or more than a width above the last. */
  private readonly outside: readonly number[];

  /** `cells` are the model's lower edges, evenly spaced. */
  constructor(
    private readonly cells: readonly number[],
    written: ObservationSettings['lengthClasses'],
  ) {
    const edges = (this.edges = written ? edgesOf(written, cells) : cells);
    this.width = written?.width ?? rounded(cells[1] - cells[0]);
    const last = edges.length - 1;
    const shareBelow = (length: number, cell: number): number => {
      const [lower, upper] = [cells[cell], cells.at(cell + 1) ?? cells[cell] + cells[1] - cells[0]];
      return Math.min(1, Math.max(0, (length - lower) / (upper - lower)));
    };
    const overlaps: Overlap[] = [];
    for (let cell = 0, lengthClass = 0, placed = 0; cell < cells.length;) {
      const below = lengthClass === last ? 1 : shareBelow(edges[lengthClass + 1], cell);
      if (below > placed) overlaps.push({ cell, lengthClass, share: below - placed });
      if (below === 1) [cell, placed] = [cell + 1, 0];
      else [lengthClass, placed] = [lengthClass + 1, below];
    }
    this.overlaps = overlaps;
    this.outside = cells.map(
      (_, cell) => shareBelow(edges[0], cell) + 1 - shareBelow(edges[last] + this.width, cell),
    );
  }

  /** Numbers by class, from numbers by cell. Fish are spread evenly within a cell. */
  rebin(byCell: Float64Array): Float64Array {
    if (this.edges === this.cells) return byCell;
    const byClass = new Float64Array(this.edges.length);
    for (const { cell, lengthClass, share } of this.overlaps) byClass[lengthClass] += share * byCell[cell];
    return byClass;
  }

  /** Tags and otoliths state a class's width, which misleads where an end class holds many fish from beyond it. */
  noteTails(byCell: Float64Array, table: 'tags' | 'otoliths', notices: Set<string>): void {
    let excess = 0;
    for (let cell = 0; cell < byCell.length; cell++)
      excess += (this.outside[cell] - NOTABLE_TAIL) * byCell[cell];
    if (excess <= 0) return;
    notices.add(
      `At times over ${100 * NOTABLE_TAIL}% of the fish in the ${table} table lay outside observation.lengthClasses, ` +
        'and are recorded in its end classes.',
    );
  }
}

function edgesOf(
  { from, to, width }: NonNullable<ObservationSettings['lengthClasses']>,
  cells: readonly number[],
): number[] {
  const [lowest, highest] = [cells[0], cells[cells.length - 1]];
  // The model's own end classes may hold tails, which cannot be divided.
  if (from < lowest)
    throw settingError(['from'], `must not be below the operating model's first class, ${lowest}`);
  if (to > highest)
    throw settingError(['to'], `must not be above the operating model's last class, ${highest}`);
  const steps = Math.round((to - from) / width);
  if (steps < 1 || steps >= MOST_CLASSES)
    throw settingError([], `expected 2 to ${MOST_CLASSES} classes, got ${Math.max(0, steps + 1)}`);
  if (Math.abs((to - from) / width - steps) > 1e-9)
    throw settingError(
      ['to'],
      `expected a whole number of widths above from, such as ${rounded(from + steps * width)}`,
    );
  return range(steps + 1).map((step) => rounded(from + step * width));
}

/** So that a width of 0.1 gives edges that print as written. */
function rounded(length: number): number {
  return Number(length.toPrecision(12));
}
