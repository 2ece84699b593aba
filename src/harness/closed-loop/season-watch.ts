import type { Adviser } from '../../management/adviser.js';
import { refitter } from '../../management/assessor.js';
import type { Decision } from '../../management/projection.js';
import { visibleBefore } from '../../management/visible-data.js';
import type { FleetControl } from '../../operating-models/history.js';
import { trueValue } from '../../operating-models/truth.js';
import { valueAt } from '../../settings/tree.js';
import { fork, type StartingPoint, type World } from './starting-point.js';

/**
 * Closes a season once the rule says so. Stocks move a year at a time, so the year is tried on a copy, and tried
 * again whenever a month's decision changes what is open. Earlier months come out the same each time, and a
 * decision sees only them.
 */
export function seasonWatch(
  { estimators }: StartingPoint,
  adviser: Adviser,
): (world: World, year: number, controls: readonly FleetControl[]) => boolean[] {
  const { rule, ruleSettings, estimator = '' } = adviser.procedure;
  const ready = estimators.get(estimator);
  const firstMonth = ready?.historyFit.firstMonth ?? valueAt(ready?.settings, ['firstMonth']);
  if (!ready || typeof firstMonth !== 'number')
    throw new Error('the estimator does not say when the season starts');
  const refit = refitter(ready);
  let isClosed = false;
  return (world, year, controls) => {
    const closed = Array.from({ length: 12 }, (_, month) => isClosed && month + 1 < firstMonth);
    const tryYear = (): World => {
      const trial = fork(world);
      trial.observer.observe(trial.simulation.advance({ controls, closedMonths: closed }));
      return trial;
    };
    let trial = tryYear();
    for (let month = 1; month <= 12; month++) {
      if (month === firstMonth) isClosed = false;
      if (isClosed || month === firstMonth) continue;
      const season = month > firstMonth ? year : year - 1;
      const { status, message, series } = refit(visibleBefore(trial.observer.data(), year, month));
      const depletion = Object.hasOwn(series, 'depletion')
        ? series.depletion.find((row) => row.year === season)
        : undefined;
      // Early in a season there is too little to estimate it from, which is no failure.
      if (status === 'converged' && !depletion) continue;
      const estimatedState = status === 'converged' ? depletion?.estimate : undefined;
      isClosed = estimatedState !== undefined && rule.closes?.(estimatedState, ruleSettings) === true;
      const months = (month - firstMonth + 12) % 12;
      const decision: Decision = {
        year,
        month,
        adviceYear: year,
        status,
        message,
        state: 'depletion',
        estimatedState,
        trueState: trueValue(trial.simulation.truth(), 'depletion', season, { firstMonth, months }),
        kind: 'open',
        rawAdvice: estimatedState === undefined ? undefined : Number(!isClosed),
        advice: Number(!isClosed),
        fallback: estimatedState === undefined,
      };
      adviser.decisions.push(decision);
      if (!isClosed) continue;
      closed.fill(true, month - 1, month < firstMonth ? firstMonth - 1 : 12);
      trial = tryYear();
    }
    return closed;
  };
}
