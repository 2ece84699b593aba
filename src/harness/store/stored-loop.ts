import type { ClosedLoop, Decision, TrajectoryYear } from '../../management/projection.js';
import { randomStreams } from '../../numerics/random-streams.js';
import type { Cell } from '../../scenarios/cells.js';
import { designerOf, medianDesign } from '../../scenarios/draws.js';
import { findDistributions } from '../../settings/distributions.js';
import { asTree } from '../../settings/tree.js';

export type Row = readonly string[];

type LoopRows = Readonly<Record<'history' | 'trajectories' | 'decisions', readonly Row[]>>;
type LoopReader = (replicate: number, rows: LoopRows) => ClosedLoop;

export function optionalNumber(cell: string): number | undefined {
  return cell === '' ? undefined : Number(cell);
}

const readers = new WeakMap<Cell, LoopReader>();

/** Rebuilds as much of a replicate's closed loop as the statistics use. */
export function loopReader(cell: Cell, seed: number): LoopReader {
  const reader = readers.get(cell) ?? newReader(cell, seed);
  readers.set(cell, reader);
  return reader;
}

function newReader({ settings }: Cell, seed: number): LoopReader {
  const usual = medianDesign(settings).management;
  const designer = designerOf(settings);
  const isDrawn = findDistributions(asTree(settings.management)).length > 0;
  return (replicate, { history, trajectories, decisions }) => {
    const plan =
      isDrawn && history.length > 0 ? designer(randomStreams(seed, replicate)).design().management : usual;
    if (!plan) throw new Error('A closed loop needs management.');
    return {
      history: history.map((row) => yearOf(row.slice(2))),
      msy: optionalNumber(history.at(0)?.[8] ?? '') ?? NaN,
      scoring: plan.scoring,
      projections: plan.procedures.map(({ name: procedure }) => {
        const isOwn = (row: Row): boolean => row[2] === procedure;
        const years = trajectories
          .filter(isOwn)
          .map((row) => ({ ...yearOf(row.slice(3)), shortfall: optionalNumber(row[10]) }));
        const failure = years.length === 0 ? 'it has no rows' : undefined;
        return { procedure, failure, years, decisions: decisions.filter(isOwn).map(decisionOf), notices: [] };
      }),
    };
  };
}

function yearOf(cells: Row): TrajectoryYear {
  const [year, ssb, ssbRatio, fRatio, recruits, caught] = cells.map((cell) => optionalNumber(cell) ?? NaN);
  return { year, ssb, ssbRatio, fRatio, recruits, catch: caught };
}

const ADVICE = 10;

function decisionOf(row: Row, position: number, rows: readonly Row[]): Decision {
  // Version 0.1.0 has no column for it, so its first change is unknown.
  const before = position > 0 ? rows[position - 1][ADVICE] : '';
  const [, , , year, , status, , , , , advice, fallback, kind, , adviceYear, , previous = before] = row;
  return {
    year: Number(year),
    adviceYear: Number(adviceYear),
    status,
    kind: kind as Decision['kind'],
    advice: optionalNumber(advice) ?? NaN,
    previousAdvice: optionalNumber(previous),
    fallback: fallback === 'true',
  };
}
