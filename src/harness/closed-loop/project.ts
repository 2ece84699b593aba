import { sum } from 'd3-array';
import { Adviser } from '../../management/adviser.js';
import type { ReadyProcedure } from '../../management/apply-procedure.js';
import { type Assessor, fittingAssessor } from '../../management/assessor.js';
import { fallbackProcedures } from '../../management/fallback.js';
import type { Procedure } from '../../management/plan.js';
import type { Projection, TrajectoryYear } from '../../management/projection.js';
import { trueValue, type Truth } from '../../operating-models/truth.js';
import { seasonWatch } from './season-watch.js';
import { standInAssessor } from './stand-in.js';
import { fork, type StartingPoint, type World } from './starting-point.js';

export function trajectoryOf({ firstYear, states, reference: { msy } }: Truth): TrajectoryYear[] {
  return states.map(({ ssb, f, recruits, catch: caught }, position) => {
    const year = firstYear + position;
    if (!Number.isFinite(ssb + f + caught)) throw new Error(`the stock has no finite size in ${year}`);
    return { year, ssb, ssbRatio: ssb / msy.ssb, fRatio: f / msy.f, recruits, catch: caught };
  });
}

function assessorOf(
  { rule, estimator = '', standIn }: Procedure,
  start: StartingPoint,
  { simulation }: World,
  notices: Set<string>,
): Assessor | undefined {
  if (rule.assessment !== 'forecast') return undefined;
  if (standIn) return standInAssessor(standIn, start, simulation);
  const ready = start.estimators.get(estimator);
  if (!ready) throw new Error(`the estimator "${estimator}" could not be set up`);
  return fittingAssessor(ready, notices);
}

function adviserOf(procedure: Procedure, start: StartingPoint, world: World, notices: Set<string>): Adviser {
  const ready = (each: Procedure): ReadyProcedure => ({
    ...each,
    ruleSettings: each.rule.assume?.(each.ruleSettings, start.known) ?? each.ruleSettings,
    assess: assessorOf(each, start, world, notices),
  });
  const others = fallbackProcedures(procedure, start.plan.procedures).map(ready);
  return new Adviser(ready(procedure), others, start.plan, world.observer, notices);
}

/** The management cycle: each year decide if it is time, implement the advice in force, fish, and observe. */
export function project(procedure: Procedure, start: StartingPoint): Projection {
  const { plan, fishery } = start;
  const world = fork(start);
  const advisory = new Set<string>();
  const adviser = adviserOf(procedure, start, world, advisory);
  const watch = procedure.rule.assessment === 'season' ? seasonWatch(start, adviser) : undefined;
  const limits: { tac?: number; intended?: number }[] = [];
  for (let year = plan.years[0]; year <= plan.years[1]; year++) {
    if (adviser.isDue(year)) adviser.decide(year);
    const advice = adviser.adviceIn(year);
    const controls = fishery.implemented(advice, year, procedure.implementation);
    const closedMonths = 'effort' in advice ? watch?.(world, year, controls) : undefined;
    world.observer.observe(world.simulation.advance({ controls, closedMonths }));
    limits.push(
      'catch' in advice
        ? {
            tac: advice.catch,
            intended: sum(controls, (control) => ('catch' in control ? control.catch : 0)),
          }
        : {},
    );
  }
  const truth = world.simulation.truth();
  const years = trajectoryOf(truth)
    .slice(start.truth.states.length)
    .map((row, position) => {
      const { tac, intended } = limits[position];
      if (intended === undefined) return row;
      return { ...row, tac, shortfall: row.catch < (1 - 1e-8) * intended ? intended - row.catch : 0 };
    });
  // A rule's yearly word on effort is no assessment where the real decisions come in season.
  const logged = watch ? adviser.decisions.filter(({ kind }) => kind === 'open') : adviser.decisions;
  const usualState = logged.find(({ state }) => state)?.state ?? 'ssb_ssbmsy';
  const decisions = logged.map((decision) => {
    const { state = usualState, adviceYear, kind } = decision;
    return kind === 'open'
      ? decision
      : { ...decision, state, trueState: trueValue(truth, state, adviceYear) };
  });
  const old = [...start.truth.notices, ...start.observer.notices()];
  const notices = [...truth.notices, ...world.observer.notices(), ...advisory].filter(
    (notice) => !old.includes(notice),
  );
  return { procedure: procedure.name, estimator: procedure.estimator, years, decisions, notices };
}
