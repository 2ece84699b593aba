/** No class gives up more than this share of its fish. */
const MOST_HARVEST = 0.99;

/** One year's catch in numbers, by pools: runs of adjoining classes that share one harvest rate. */
export interface PooledCatch {
  /** Pool p holds the classes from `starts[p]` to below `starts[p + 1]`. Classes in no pool are not fished. */
  readonly starts: readonly number[];
  readonly catches: readonly number[];
}

/**
 * Takes one year's catch: u = C / n, for the n fish that reach mid-year. What a pool cannot give passes to the
 * nearest pools with room, the smaller fish first.
 */
export class Removal {
  /** The root of the summed squares of the pools' excesses, as a share of the year's catch. */
  excess = 0;
  /** The share of the year's catch for which no pool had room. */
  unplaced = 0;
  private readonly total: number;
  private readonly starts: Int32Array;
  private readonly catches: Float64Array;
  private readonly fish: Float64Array;
  private readonly rates: Float64Array;
  /** What a pool could still give. An excess is negative. */
  private readonly room: Float64Array;
  private readonly roomAdjoint: Float64Array;
  /** Pairs of pools: the first one's room was added to the second's and became zero. */
  private readonly transfers: Int32Array;
  private transferEnd = 0;

  constructor({ starts, catches }: PooledCatch) {
    this.starts = new Int32Array(starts);
    this.catches = new Float64Array(catches);
    this.total = catches.reduce((total, caught) => total + caught, 0);
    const pools = catches.length;
    [this.fish, this.rates, this.room, this.roomAdjoint] = [0, 1, 2, 3].map(() => new Float64Array(pools));
    this.transfers = new Int32Array(2 * pools);
  }

  /** From the numbers by class that reach mid-year, writes each class's harvest rate. */
  forward(available: Float64Array, harvest: Float64Array): void {
    const { starts, catches, fish, rates, room } = this;
    let squares = 0;
    for (let pool = 0; pool < fish.length; pool++) {
      let total = 0;
      for (let j = starts[pool]; j < starts[pool + 1]; j++) total += available[j];
      fish[pool] = total;
      room[pool] = MOST_HARVEST * total - catches[pool];
      if (room[pool] < 0) squares += room[pool] ** 2;
    }
    this.excess = squares > 0 ? Math.sqrt(squares) / this.total : 0;
    this.unplaced = this.transferEnd = 0;
    if (squares > 0) this.reallocate();
    for (let pool = 0; pool < fish.length; pool++) {
      const taken = squares > 0 ? MOST_HARVEST * fish[pool] - Math.max(0, room[pool]) : catches[pool];
      rates[pool] = fish[pool] > 0 ? taken / fish[pool] : 0;
      for (let j = starts[pool]; j < starts[pool + 1]; j++) harvest[j] = rates[pool];
    }
  }

  /** Writes the adjoint of the available numbers. */
  backward(harvestAdjoint: Float64Array, excessAdjoint: number, availableAdjoint: Float64Array): void {
    const { starts, catches, fish, rates, room, roomAdjoint, transfers, excess, total } = this;
    availableAdjoint.fill(0);
    // Where room is left, u = MOST_HARVEST - room / n. Elsewhere it is constant.
    for (let pool = 0; pool < fish.length; pool++) {
      let rateAdjoint = 0;
      for (let j = starts[pool]; j < starts[pool + 1]; j++) rateAdjoint += harvestAdjoint[j];
      roomAdjoint[pool] = room[pool] > 0 ? -rateAdjoint / fish[pool] : 0;
      availableAdjoint[starts[pool]] = roomAdjoint[pool] * (rates[pool] - MOST_HARVEST);
    }
    for (let i = this.transferEnd - 2; i >= 0; i -= 2)
      roomAdjoint[transfers[i]] = roomAdjoint[transfers[i + 1]];
    for (let pool = 0; pool < fish.length; pool++) {
      const shortfall = MOST_HARVEST * fish[pool] - catches[pool];
      if (excess > 0 && shortfall < 0)
        roomAdjoint[pool] += (excessAdjoint * shortfall) / (excess * total * total);
      const fishAdjoint = availableAdjoint[starts[pool]] + MOST_HARVEST * roomAdjoint[pool];
      for (let j = starts[pool]; j < starts[pool + 1]; j++) availableAdjoint[j] = fishAdjoint;
    }
  }

  /** Whether some pool gives all that it can, or within a hair of it. */
  isAtCap(): boolean {
    return this.rates.some((rate) => rate > MOST_HARVEST - 1e-5);
  }

  private reallocate(): void {
    const { room } = this;
    for (let pool = room.length - 1; pool >= 0; pool--) {
      for (let distance = 1; distance < room.length && room[pool] < 0; distance++) {
        if (pool - distance >= 0) this.pass(pool, pool - distance);
        if (pool + distance < room.length) this.pass(pool, pool + distance);
      }
      if (room[pool] < 0) this.unplaced -= room[pool] / this.total;
    }
  }

  /** Either the excess is used up, or the neighbour's room is. */
  private pass(pool: number, neighbour: number): void {
    const { room, transfers } = this;
    if (room[pool] >= 0 || room[neighbour] <= 0) return;
    const fits = room[neighbour] + room[pool] > 0;
    const emptied = (transfers[this.transferEnd++] = fits ? pool : neighbour);
    const kept = (transfers[this.transferEnd++] = fits ? neighbour : pool);
    room[kept] += room[emptied];
    room[emptied] = 0;
  }
}
