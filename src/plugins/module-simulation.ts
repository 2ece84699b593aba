import { randomNormal } from 'd3-random';
import { type EquilibriumCurve, MSY_AT_CAP_NOTICE, type ReferenceState } from '../biology/equilibrium.js';
import { UNNAMED_FLEET } from '../data/data-set.js';
import type { RandomStreams } from '../numerics/random-streams.js';
import { findRoot } from '../numerics/roots.js';
import { type FleetControl, withEffortNoise } from '../operating-models/history.js';
import type { Orders, Simulation, TrueYear } from '../operating-models/operating-model.js';
import { massOnly } from '../operating-models/production/simulation.js';
import { CAPPED_NOTICE } from '../operating-models/solve-efforts.js';
import type { Truth, YearState } from '../operating-models/truth.js';
import type { Chance, OperatingModelModule } from './contracts.js';

type Step = ReturnType<OperatingModelModule['advance']>;

/** A module with its settings bound, and its results checked. */
export interface ModuleStock {
  readonly history: { readonly firstYear: number; readonly effortSd: number };
  readonly plan: readonly (readonly FleetControl[])[];
  readonly curve: EquilibriumCurve;
  readonly reference: ReferenceState;
  start(chance: Chance): unknown;
  advance(state: unknown, fishing: { year: number; f: number }, chance: Chance): Step;
}

const CATCH_TOLERANCE = 1e-8;

/** Streams that start afresh, so that every try at a year, under any procedure, meets the same luck. */
function chanceIn(streams: RandomStreams, when: number | 'start'): Chance {
  const named = (kind: string, drawFrom: (uniform: () => number) => () => number): Chance['uniform'] => {
    const opened = new Map<string, () => number>();
    return (name) => {
      const draw = opened.get(name) ?? drawFrom(streams('module', kind, name, when));
      opened.set(name, draw);
      return draw();
    };
  };
  return {
    uniform: named('uniform', (uniform) => uniform),
    normal: named('normal', (uniform) => randomNormal.source(uniform)()),
  };
}

/** Effort is the module's F. A module always advances a copy of the state, so forks can share it. */
export class ModuleSimulation implements Simulation {
  private capped = false;
  private readonly states: YearState[] = [];
  private readonly controlsAt: (position: number) => readonly FleetControl[];

  constructor(
    private readonly stock: ModuleStock,
    private readonly streams: RandomStreams,
    private state = structuredClone(stock.start(chanceIn(streams, 'start'))),
  ) {
    this.controlsAt = withEffortNoise(stock.plan, stock.history.effortSd, [UNNAMED_FLEET], streams);
  }

  fork(): Simulation {
    const copy = new ModuleSimulation(this.stock, this.streams, this.state);
    copy.capped = this.capped;
    copy.states.push(...this.states);
    return copy;
  }

  latest(): YearState {
    return this.states[this.states.length - 1];
  }

  advance(orders?: Orders): TrueYear {
    const { stock, streams, states } = this;
    const year = stock.history.firstYear + states.length;
    const [control] = orders?.controls ?? this.controlsAt(states.length);
    const stepAt = (f: number): Step => stock.advance(this.state, { year, f }, chanceIn(streams, year));
    const { maxEffort } = stock.curve;
    const wanted = 'effort' in control ? control.effort : fToTake(control.catch, stepAt, maxEffort, year);
    const f = Math.min(wanted, maxEffort);
    this.capped ||= wanted > maxEffort;
    const { next, abundance, ...sizes } = stepAt(f);
    this.state = structuredClone(next);
    states.push({ ...sizes, f });
    return {
      year,
      effort: () => f,
      catchability: () => 1,
      caught: () => massOnly(sizes.catch),
      seen: ({ timing }) => massOnly(abundance(timing)),
    };
  }

  equilibrium(): EquilibriumCurve {
    return this.stock.curve;
  }

  truth(): Truth {
    const { history, reference } = this.stock;
    const notices = [
      ...(this.capped ? [CAPPED_NOTICE] : []),
      ...(reference.msyAtCap ? [MSY_AT_CAP_NOTICE] : []),
    ];
    return { firstYear: history.firstYear, states: [...this.states], reference, pattern: [1], notices };
  }
}

/** Infinite if even the largest F takes less. */
function fToTake(wanted: number, stepAt: (f: number) => Step, maxF: number, year: number): number {
  if (wanted === 0) return 0;
  const excess = (f: number): number => stepAt(f).catch / wanted - 1;
  if (excess(maxF) < 0) return Infinity;
  const f = excess(0) < 0 ? findRoot(excess, 0, maxF) : 0;
  if (Math.abs(excess(f)) <= CATCH_TOLERANCE) return f;
  throw new Error(`no F takes the catch of ${year}: the module's catch must rise smoothly from 0 with F`);
}
