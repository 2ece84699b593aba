import type { StudyResults } from '../../harness/study-results.js';
import { LONG_RUN, type Window } from '../../statistics/management-statistics.js';
import { POOLED } from '../../harness/management-results.js';
import { rowOf, type View, viewsOf } from './views.js';

const MOST_SENTENCES = 6;

/** A rate of fallbacks reads as scattered mishaps, so this says when they come in runs, and what those cost. */
export function longFallbackIn(view: View, window: Window, procedure: string): string | undefined {
  const [runs, theirs, risk] = ['p_long_fallback', 'risk1_long_fallback', 'risk1'].map((statistic) =>
    rowOf(view, window, procedure, statistic),
  );
  if (!runs?.estimate) return undefined;
  const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
  const many =
    view.scenario === POOLED
      ? percent(runs.estimate) + ' of'
      : `${Math.round(runs.estimate * runs.n)} of ${runs.n}`;
  const cost = risk?.estimate
    ? `, and they hold ${percent((theirs?.estimate ?? 0) / risk.estimate)} of its risk`
    : '';
  return `fell back at least ${LONG_RUN} times in a row in ${many} replicates${cost}.`;
}

/** For each procedure, in the pool and in each cell that stands apart. */
export function longFallbacks(results: StudyResults): string[] {
  const views = viewsOf(results).filter(({ isInPool }) => !isInPool);
  const sentences = views.flatMap((view) =>
    view.procedures.flatMap((procedure) => {
      const text = longFallbackIn(view, view.windows[0], procedure);
      const where = view.scenario === POOLED ? 'In the pool, ' : `In cell ${view.scenario}, `;
      return text === undefined ? [] : `${views.length > 1 ? where : 'The procedure '}${procedure} ${text}`;
    }),
  );
  if (sentences.length === 0) return [];
  const rest =
    sentences.length > MOST_SENTENCES ? ['performance.csv has the others, as p_long_fallback.'] : [];
  return [
    ...sentences.slice(0, MOST_SENTENCES),
    ...rest,
    "A procedure's `fallback` sets what follows a failure.",
  ];
}
