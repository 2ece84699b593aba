import { range } from 'd3-array';
import type { DataSet } from '../data/data-set.js';
import type { Outlook } from '../estimators/assessment.js';
import { messageOf } from '../settings/input-error.js';
import type { Assessor } from './assessor.js';
import { limited } from './limits.js';
import { NoNewData } from './new-data.js';
import type { Procedure } from './plan.js';
import { type Decision, NO_NEW_DATA } from './projection.js';
import { type Advice, amountOf, type Situation } from './rule.js';
import { lagOf } from './visible-data.js';

/** A procedure with its rule's assumptions filled in, and what assesses the stock for it. */
export interface ReadyProcedure extends Procedure {
  readonly assess?: Assessor;
}

/** A decision to be made. Data are gathered only if they are read. */
export interface Request extends Pick<
  Situation,
  'year' | 'lastAdvice' | 'lastHistoricalCatch' | 'evidence' | 'notices'
> {
  readonly adviceYear: number;
  readonly data: () => DataSet;
  readonly firstData: () => DataSet;
  /** In t, for a year between the assessment and the advice. */
  readonly expectedCatch: (year: number) => number;
}

/** New advice, or without it the reason. */
export interface Outcome extends Pick<
  Decision,
  'status' | 'message' | 'state' | 'estimatedState' | 'rawAdvice'
> {
  readonly advice?: Advice;
}

/** Assess, apply the rule, then the limits. */
export function applyProcedure(procedure: ReadyProcedure, request: Request): Outcome {
  const { rule, ruleSettings, limits, assess } = procedure;
  const assessed = assess?.(request.year, request.data);
  if (assessed && !('forecast' in assessed)) return assessed;
  if (assessed && !procedure.standIn) noteStaleFit(request);
  try {
    const outlook = assessed?.forecast(range(assessed.from, request.adviceYear).map(request.expectedCatch));
    const raw = rule.advise(situationOf(procedure, request, outlook), ruleSettings);
    const rawAdvice = amountOf(raw);
    if (!(Number.isFinite(rawAdvice) && rawAdvice >= 0))
      throw new Error(`the advice is ${rawAdvice}, not a number of at least 0`);
    const estimatedState = outlook && statusOf(outlook);
    const advice =
      'catch' in raw ? { catch: limited(rawAdvice, request.lastAdvice, limits, estimatedState) } : raw;
    return { status: assessed?.status ?? 'ok', state: assessed?.state, estimatedState, rawAdvice, advice };
  } catch (error) {
    return { status: error instanceof NoNewData ? NO_NEW_DATA : 'error', message: messageOf(error) };
  }
}

/** A fit to newer catches is new advice, and compounds nothing. But it no longer sees the stock. */
function noteStaleFit({ data, evidence, notices }: Request): void {
  const { index = [] } = data();
  if (evidence.weigh({ index }).fresh.length === 0 && index.length > 0)
    notices.add(
      'At some decisions no index had a new value. The fit went on without one, which is not counted as a fallback.',
    );
}

function situationOf({ dataLag }: Procedure, request: Request, outlook: Outlook | undefined): Situation {
  const { year, lastAdvice, lastHistoricalCatch, evidence, notices } = request;
  return {
    year,
    lastAdvice,
    lastHistoricalCatch,
    evidence,
    notices,
    outlook,
    lastYearOf: (table) => year - lagOf(table, dataLag),
    get data() {
      return request.data();
    },
    get firstData() {
      return request.firstData();
    },
  };
}

function statusOf({ biomass, msyBiomass }: Outlook): number {
  const status = biomass / msyBiomass;
  if (!Number.isFinite(status)) throw new Error('the forecast gave no finite biomass');
  return status;
}
