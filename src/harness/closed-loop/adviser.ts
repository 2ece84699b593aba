import { max, range } from 'd3-array';
import type { DataSet } from '../../data/data-set.js';
import type { Forecast, Outlook } from '../../estimators/assessment.js';
import { limited } from '../../management/limits.js';
import type { Procedure } from '../../management/plan.js';
import type { Decision } from '../../management/projection.js';
import type { Advice } from '../../management/rule.js';
import { visibleIn } from '../../management/visible-data.js';
import { once } from '../../numerics/once.js';
import { messageOf } from '../../settings/input-error.js';
import { refitter } from './assessor.js';
import { standInError, trueForecast } from './stand-in.js';
import type { StartingPoint, World } from './starting-point.js';

/** What an assessment gave: a forecast that starts in a year, or why there is none. */
type Assessed =
  | { readonly status: string; readonly forecast: Forecast; readonly from: number; readonly state: string }
  | { readonly status: string; readonly message?: string };

/** One procedure's decisions in one replicate, and the advice in force in each year. */
export class Adviser {
  readonly decisions: Decision[] = [];
  readonly notices = new Set<string>();
  readonly ruleSettings: object;
  private readonly standing: { readonly from: number; readonly advice: Advice }[];
  private readonly lastHistoricalCatch: number;
  private readonly assess?: (world: World, year: number, data: () => DataSet) => Assessed;
  private firstData?: () => DataSet;

  constructor(
    private readonly procedure: Procedure,
    private readonly start: StartingPoint,
  ) {
    const { rule, ruleSettings } = procedure;
    const { plan, truth, known } = start;
    this.ruleSettings = rule.assume?.(ruleSettings, known) ?? ruleSettings;
    this.lastHistoricalCatch = truth.states[truth.states.length - 1].catch;
    const agreed = plan.agreedCatches.map((caught, position) => ({
      from: plan.years[0] + position,
      advice: { catch: caught },
    }));
    const statusQuo: Advice = rule.setsEffort
      ? { effort: 1 }
      : { catch: plan.agreedCatches.at(-1) ?? this.lastHistoricalCatch };
    this.standing = [...agreed, { from: plan.years[0] + agreed.length, advice: statusQuo }];
    this.assess = rule.assessment === 'forecast' ? this.assessorOf(procedure) : undefined;
  }

  adviceIn(year: number): Advice {
    return (this.standing.findLast(({ from }) => from <= year) ?? this.standing[0]).advice;
  }

  /** The first decision is timed so that its advice follows on from any agreed catches. */
  isDue(year: number): boolean {
    const { years, agreedCatches } = this.start.plan;
    const { interval, managementLag } = this.procedure;
    const first = years[0] + Math.max(0, agreedCatches.length - managementLag);
    return year >= first && (year - first) % interval === 0 && year + managementLag <= years[1];
  }

  /** At the start of a year: observe, assess, apply the rule, then the limits. */
  decide(world: World, year: number): void {
    const { rule, dataLag, managementLag, limits } = this.procedure;
    const adviceYear = year + managementLag;
    const data = once(() => visibleIn(world.observer.data(), year, dataLag));
    const firstData = (this.firstData ??= data);
    const last = this.adviceIn(adviceYear);
    const lastAdvice = this.expectedCatch(adviceYear);
    const assessed = this.assess?.(world, year, data) ?? { status: 'ok' };
    const record = (
      advice: Advice,
      more: Pick<Decision, 'status' | 'fallback'> & Partial<Decision>,
    ): void => {
      this.standing.push({ from: adviceYear, advice });
      this.decisions.push({
        year,
        adviceYear,
        kind: 'catch' in advice ? 'tac' : 'effort',
        advice: amountOf(advice),
        ...more,
      });
    };
    if (this.assess && !('forecast' in assessed)) {
      record(last, { ...assessed, fallback: true });
      return;
    }
    try {
      const outlook =
        'forecast' in assessed
          ? assessed.forecast(range(assessed.from, adviceYear).map((gap) => this.expectedCatch(gap)))
          : undefined;
      const { lastHistoricalCatch } = this;
      const raw = rule.advise(
        {
          year,
          lastAdvice,
          lastHistoricalCatch,
          outlook,
          get data() {
            return data();
          },
          get firstData() {
            return firstData();
          },
        },
        this.ruleSettings,
      );
      const rawAdvice = amountOf(raw);
      if (!(Number.isFinite(rawAdvice) && rawAdvice >= 0))
        throw new Error(`the advice is ${rawAdvice}, not a number of at least 0`);
      const estimatedState = outlook && statusOf(outlook);
      const advice = 'catch' in raw ? { catch: limited(rawAdvice, lastAdvice, limits, estimatedState) } : raw;
      const state = 'state' in assessed ? assessed.state : undefined;
      record(advice, { status: assessed.status, state, estimatedState, rawAdvice, fallback: false });
    } catch (error) {
      record(last, { status: 'error', message: messageOf(error), fallback: true });
    }
  }

  /** A year whose catch the data do not hold is taken to have met its limit, or else the last historical catch. */
  private expectedCatch(year: number): number {
    const { firstYear, states } = this.start.truth;
    if (year < firstYear + states.length) return states[year - firstYear].catch;
    const latest = this.standing.findLast(({ from, advice }) => from <= year && 'catch' in advice);
    return latest ? amountOf(latest.advice) : this.lastHistoricalCatch;
  }

  private assessorOf({ estimator = '', standIn }: Procedure): NonNullable<Adviser['assess']> {
    const { plan, truth, fishery, streams, estimators } = this.start;
    if (standIn) {
      const errorAt = standInError(standIn, streams);
      return ({ simulation }, year) => ({
        status: 'ok',
        forecast: trueForecast(simulation, truth, fishery, errorAt(year - plan.years[0])),
        from: year,
        state: 'ssb_ssbmsy',
      });
    }
    const ready = estimators.get(estimator);
    if (!ready) throw new Error(`the estimator "${estimator}" could not be set up`);
    const refit = refitter(ready);
    return (_, year, data) => {
      const { status, message, forecast, series, notices = [] } = refit(data());
      for (const notice of notices) if (!ready.historyFit.notices?.includes(notice)) this.notices.add(notice);
      if (status !== 'converged') return { status, message };
      if (!forecast) return { status: 'error', message: 'the fit gave no forecast' };
      const lastFitted = max(Object.values(series), (estimates) => estimates.at(-1)?.year) ?? year - 1;
      const { from = lastFitted + 1, state = 'ssb' in series ? 'ssb_ssbmsy' : 'b_bmsy' } = forecast;
      return { status, forecast, from, state };
    };
  }
}

function amountOf(advice: Advice): number {
  return 'catch' in advice ? advice.catch : advice.effort;
}

function statusOf({ biomass, msyBiomass }: Outlook): number {
  const status = biomass / msyBiomass;
  if (!Number.isFinite(status)) throw new Error('the forecast gave no finite biomass');
  return status;
}
