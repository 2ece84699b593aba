import type { ClosedLoop, TrajectoryYear } from '../management/projection.js';
import { MANAGEMENT_STATISTICS, type Window } from '../statistics/management-statistics.js';
import { periodOf, sampleValues } from '../statistics/replicate-sample.js';

/** The series that the report draws, in the order in which a record holds each year's values. */
export const DRAWN_QUANTITIES = ['ssb_ssbmsy', 'f_fmsy', 'catch'] as const;

/** A closed loop cut down, in the worker, to the numbers that the summaries need. NaN marks one that is missing. */
export interface LoopRecord {
  readonly procedures: readonly string[];
  readonly windows: readonly Window[];
  readonly defaultWindow: Window;
  /** Of the history. Absent if the simulation failed. */
  readonly firstYear: number | undefined;
  /** For each procedure: 1 if it failed, and then by window and statistic its values. */
  readonly samples: Float64Array;
  /** By year and drawn quantity. */
  readonly history: Float64Array;
  /** By year, procedure and drawn quantity. */
  readonly future: Float64Array;
}

export function loopRecord(loop: ClosedLoop): LoopRecord {
  const { history, projections, scoring } = loop;
  const samples: number[] = [];
  for (const projection of projections) {
    samples.push(Number(projection.failure !== undefined));
    for (const window of scoring.windows) {
      const period = periodOf(loop, projection, window);
      for (const statistic of MANAGEMENT_STATISTICS) samples.push(...sampleValues(statistic, window, period));
    }
  }
  return {
    procedures: projections.map(({ procedure }) => procedure),
    windows: scoring.windows,
    defaultWindow: scoring.defaultWindow,
    firstYear: history.at(0)?.year,
    samples: new Float64Array(samples),
    history: interleaved([history]),
    future: interleaved(projections.map(({ years }) => years)),
  };
}

function interleaved(trajectories: readonly (readonly TrajectoryYear[])[]): Float64Array {
  const years = Math.max(0, ...trajectories.map(({ length }) => length));
  const values = new Float64Array(years * trajectories.length * DRAWN_QUANTITIES.length).fill(NaN);
  trajectories.forEach((trajectory, position) => {
    trajectory.forEach(({ ssbRatio, fRatio, catch: caught }, year) => {
      const start = (year * trajectories.length + position) * DRAWN_QUANTITIES.length;
      values[start] = Number.isFinite(ssbRatio) ? ssbRatio : NaN;
      values[start + 1] = Number.isFinite(fRatio) ? fRatio : NaN;
      values[start + 2] = caught;
    });
  });
  return values;
}
