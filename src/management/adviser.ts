import type { DataSet } from '../data/data-set.js';
import { once } from '../numerics/once.js';
import { applyProcedure, type Outcome, type ReadyProcedure } from './apply-procedure.js';
import { cutBy, responseTo } from './fallback.js';
import { Evidence, type LastYears } from './new-data.js';
import type { ManagementPlan } from './plan.js';
import type { Decision } from './projection.js';
import { type Advice, amountOf } from './rule.js';
import { visibleIn } from './visible-data.js';

/** All that reaches a procedure from the stock. This folder cannot import the operating model. */
export interface Reports {
  /** Everything observed so far, before any lag. */
  data(): DataSet;
  /** The total for a year of the history, in t. */
  reportedCatch(year: number): number;
}

/** One procedure's decisions in one replicate, and the advice in force in each year. */
export class Adviser {
  readonly decisions: Decision[] = [];
  private readonly standing: { readonly from: number; readonly advice: Advice }[];
  private readonly lastHistoricalCatch: number;
  private firstYear?: number;
  /** By procedure: what its last advice rested on. */
  private readonly used = new Map<ReadyProcedure, LastYears>();
  private failuresInARow = 0;

  constructor(
    readonly procedure: ReadyProcedure,
    /** Those that it may fall back on. */
    private readonly others: readonly ReadyProcedure[],
    private readonly plan: Pick<ManagementPlan, 'years' | 'agreedCatches'>,
    private readonly reports: Reports,
    private readonly notices: Set<string>,
  ) {
    this.lastHistoricalCatch = reports.reportedCatch(plan.years[0] - 1);
    const agreed = plan.agreedCatches.map((caught, position) => ({
      from: plan.years[0] + position,
      advice: { catch: caught },
    }));
    const statusQuo: Advice = procedure.rule.setsEffort
      ? { effort: 1 }
      : { catch: plan.agreedCatches.at(-1) ?? this.lastHistoricalCatch };
    this.standing = [...agreed, { from: plan.years[0] + agreed.length, advice: statusQuo }];
  }

  adviceIn(year: number): Advice {
    return (this.standing.findLast(({ from }) => from <= year) ?? this.standing[0]).advice;
  }

  /** The first decision is timed so that its advice follows on from any agreed catches. */
  isDue(year: number): boolean {
    const { years, agreedCatches } = this.plan;
    const { interval, managementLag } = this.procedure;
    const first = years[0] + Math.max(0, agreedCatches.length - managementLag);
    return year >= first && (year - first) % interval === 0 && year + managementLag <= years[1];
  }

  /** At the start of a year. */
  decide(year: number): void {
    const adviceYear = year + this.procedure.managementLag;
    const last = this.adviceIn(adviceYear);
    const own = this.consult(this.procedure, year);
    this.failuresInARow = own.advice ? 0 : this.failuresInARow + 1;
    const { advice = last, ...outcome } = own.advice ? own : this.fallBack(own, last, year);
    this.standing.push({ from: adviceYear, advice });
    this.decisions.push({
      year,
      adviceYear,
      kind: 'catch' in advice ? 'tac' : 'effort',
      advice: amountOf(advice),
      previousAdvice: amountOf(last),
      fallback: !own.advice,
      ...outcome,
    });
  }

  /** The status stays that of the failure, and the message says what was done about it. */
  private fallBack({ status, message }: Outcome, last: Advice, year: number): Outcome {
    const { cut, procedure } = responseTo(this.failuresInARow, this.procedure.fallback);
    const saying = (response: string): Outcome => ({ status, message: `${message ?? status}; ${response}` });
    if (cut) return { ...saying(`cut by ${cut}`), advice: cutBy(cut, last, this.procedure.limits) };
    const other = this.others.find(({ name }) => name === procedure);
    if (!other) return { status, message };
    const second = this.consult(other, year);
    return second.advice
      ? { ...second, ...saying(`advice by ${other.name}`) }
      : saying(`nor could ${other.name} advise: ${second.message ?? second.status}`);
  }

  private consult(procedure: ReadyProcedure, year: number): Outcome {
    const adviceYear = year + this.procedure.managementLag;
    const arrivedBy = (when: number): (() => DataSet) =>
      once(() => visibleIn(this.reports.data(), when, procedure.dataLag));
    const data = arrivedBy(year);
    // A second procedure that sees newer data must not keep the first from coming back.
    const used = [...this.used].filter(([user]) => user === procedure || procedure !== this.procedure);
    const evidence = new Evidence(used.map(([, lastYears]) => lastYears));
    const outcome = applyProcedure(procedure, {
      year,
      adviceYear,
      data,
      firstData: arrivedBy((this.firstYear ??= year)),
      evidence,
      lastAdvice: this.expectedCatch(adviceYear),
      lastHistoricalCatch: this.lastHistoricalCatch,
      expectedCatch: (when) => this.expectedCatch(when),
      notices: this.notices,
    });
    if (outcome.advice) this.used.set(procedure, evidence.lastYears);
    return outcome;
  }

  /** In the history, the catch as reported. Later, the limit in force or else the last historical catch. */
  private expectedCatch(year: number): number {
    if (year < this.plan.years[0]) return this.reports.reportedCatch(year);
    const latest = this.standing.findLast(({ from, advice }) => from <= year && 'catch' in advice);
    return latest ? amountOf(latest.advice) : this.lastHistoricalCatch;
  }
}
