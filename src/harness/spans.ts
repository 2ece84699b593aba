import { group, range, sum } from 'd3-array';

/** Consecutive replicates of one cell. */
export interface Span {
  readonly scenario: number;
  readonly first: number;
  readonly count: number;
}

export function lastOf({ first, count }: Span): number {
  return first + count - 1;
}

export function countOf(spans: readonly Span[]): number {
  return sum(spans, ({ count }) => count);
}

export function inOrder(left: Span, right: Span): number {
  return left.scenario - right.scenario || left.first - right.first;
}

/** The first replicates of every cell. */
export function wholeRun(cells: number, replicates: number): Span[] {
  return range(1, cells + 1).map((scenario) => ({ scenario, first: 1, count: replicates }));
}

/** What is left of `wanted`, which is in order, when `held` is taken from it. */
export function without(wanted: readonly Span[], held: readonly Span[]): Span[] {
  const byCell = group(held.toSorted(inOrder).reverse(), ({ scenario }) => scenario);
  const left: Span[] = [];
  for (const span of wanted) {
    const { scenario } = span;
    const ahead = byCell.get(scenario) ?? [];
    const end = lastOf(span) + 1;
    for (let first = span.first; first < end;) {
      const next = ahead.at(-1);
      if (next && lastOf(next) < first) ahead.pop();
      else if (next && next.first <= first) first = lastOf(next) + 1;
      else {
        const count = Math.min(end, next?.first ?? end) - first;
        left.push({ scenario, first, count });
        first += count;
      }
    }
  }
  return left;
}

/** Cuts spans into shares that differ by at most one replicate. */
export function divided(spans: readonly Span[], count: number): Span[][] {
  const total = countOf(spans);
  const shares = range(count).map((): Span[] => []);
  let [share, dealt] = [0, 0];
  for (const span of spans) {
    for (let { first } = span; first <= lastOf(span);) {
      const room = Math.ceil(((share + 1) * total) / count) - dealt;
      const taken = Math.min(room, lastOf(span) + 1 - first);
      if (taken > 0) shares[share].push({ scenario: span.scenario, first, count: taken });
      if (taken === room) share++;
      first += taken;
      dealt += taken;
    }
  }
  return shares;
}

export function describeGaps(gaps: readonly Span[]): string {
  const [{ scenario, first }] = gaps;
  return `${countOf(gaps)} replicates are missing, from replicate ${first} of cell ${scenario}`;
}
