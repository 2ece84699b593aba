import { transitionShares } from '../numerics/transition-shares.js';

/** Movement from one zone to another, with a value for each length cell. A rate never joins a zone to itself. */
export interface Route {
  readonly from: number;
  readonly to: number;
  readonly byCell: Float64Array;
}

/** Shares smaller than this are left at home, which keeps the cost linear in the number of zones. */
const NEGLIGIBLE_SHARE = 1e-14;

/** From rates between adjacent zones, the shares that end in each zone, their own included, after a time. */
export function transfersOf(rates: readonly Route[], zones: number, duration: number): Route[] {
  if (!rates.some(({ byCell }) => byCell.some((rate) => rate > 0))) return [];
  const cells = rates[0].byCell.length;
  const transfers = new Map<number, Route>();
  let shares: Float64Array = new Float64Array();
  for (let cell = 0; cell < cells; cell++) {
    if (cell === 0 || rates.some(({ byCell }) => byCell[cell] !== byCell[cell - 1])) {
      const matrix = new Float64Array(zones * zones);
      for (const { from, to, byCell } of rates) matrix[from * zones + to] += byCell[cell] * duration;
      shares = transitionShares(matrix, zones);
    }
    for (let pair = 0; pair < shares.length; pair++) {
      if (shares[pair] === 0) continue;
      const from = Math.floor(pair / zones);
      const to = shares[pair] < NEGLIGIBLE_SHARE ? from : pair % zones;
      const route = transfers.get(from * zones + to) ?? { from, to, byCell: new Float64Array(cells) };
      transfers.set(from * zones + to, route);
      route.byCell[cell] += shares[pair];
    }
  }
  return [...transfers.values()];
}

/** Redistributes fish among zones, in place. `before` is scratch space of the same shape. */
export function move(
  zones: readonly Float64Array[],
  transfers: readonly Route[],
  before: readonly Float64Array[],
): void {
  if (transfers.length === 0) return;
  for (let zone = 0; zone < zones.length; zone++) {
    before[zone].set(zones[zone]);
    zones[zone].fill(0);
  }
  for (let route = 0; route < transfers.length; route++) {
    const { from, to, byCell } = transfers[route];
    addProducts(zones[to], byCell, before[from]);
  }
}

/** target += shares * numbers. Four cells to a turn, since the engine looks each array up again in every turn. */
function addProducts(target: Float64Array, shares: Float64Array, numbers: Float64Array): void {
  const cells = target.length;
  let cell = 0;
  for (; cell < cells - 3; cell += 4) {
    target[cell] += shares[cell] * numbers[cell];
    target[cell + 1] += shares[cell + 1] * numbers[cell + 1];
    target[cell + 2] += shares[cell + 2] * numbers[cell + 2];
    target[cell + 3] += shares[cell + 3] * numbers[cell + 3];
  }
  for (; cell < cells; cell++) target[cell] += shares[cell] * numbers[cell];
}
