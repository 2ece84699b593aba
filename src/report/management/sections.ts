import type { StudyResults } from '../../harness/study-results.js';
import { MANAGEMENT_STATISTICS, type Window } from '../../statistics/management-statistics.js';
import { seriesStyles } from '../figures/series-style.js';
import { paragraphs } from '../html-page.js';
import { groupedHtmlTable, htmlTable } from '../html-table.js';
import { procedureNames } from '../labels.js';
import type { Content } from '../markup.js';
import { folded, type StudySection } from '../page/study-page.js';
import { leftOut } from '../problems.js';
import { kobeFigures, kobeReplicateFigures } from './kobe-figures.js';
import { differenceTable, fullTable, MAIN_NOTE, mainTable, type Table } from './tables.js';
import { tradeOffFigures } from './trade-off-figures.js';
import { medianFigures, spreadFigures } from './trajectory-figures.js';
import { poolCaveat, settingValues, type View, viewsOf, windowLabel } from './views.js';

/** Room for 24 cells and their pool. */
const VIEW_LIMIT = 25;
const SPREAD_LIMIT = 3;

const DIFFERENCE_NOTE =
  'Procedures face the same luck in each replicate, so a difference is usually known better than either value. ' +
  'Shares differ in percentage points. A star marks a clear difference, as defined under the findings. ' +
  'differences.csv has every statistic.';

export function managementSections(results: StudyResults): StudySection[] {
  const all = viewsOf(results);
  if (all.length === 0) return [];
  const views = all.slice(0, VIEW_LIMIT);
  const detailed = views.filter(({ isInPool }) => !isInPool).slice(0, SPREAD_LIMIT);
  const styles = seriesStyles(procedureNames(results));
  const tables = (tableOf: (view: View, window: Window) => Table, file: string): Content[] =>
    folded(
      views.map((view) => ({
        heading: view.heading,
        tags: { cell: view.scenario },
        content: byWindow(view, tableOf),
      })),
      file,
    );
  const notes = [
    MAIN_NOTE,
    ...poolCaveat(results, all),
    ...leftOut(all.length, VIEW_LIMIT, 'sets of results', 'performance.csv'),
  ];
  const spread = detailed.flatMap((view) => [...spreadFigures(view, styles), ...kobeReplicateFigures(view)]);
  return [
    { heading: 'Performance', content: [paragraphs(...notes), performance(views)] },
    { heading: 'Trade-offs', figures: tradeOffFigures(views, styles) },
    { heading: 'Kobe plot', figures: kobeFigures(views, styles) },
    { heading: 'Trajectories', figures: medianFigures(views, styles) },
    {
      heading: 'Spread of replicates',
      content:
        spread.length > 0
          ? paragraphs(...leftOut(all.length, detailed.length, 'sets of results', 'trajectories.csv'))
          : [],
      figures: spread,
    },
    {
      heading: 'Every statistic',
      content: tables(
        (view, window) => fullTable(view, window, results.manifest.replicates),
        'performance.csv',
      ),
    },
    {
      heading: 'Paired differences',
      content: views.some((view) => view.differences.length > 0)
        ? [paragraphs(DIFFERENCE_NOTE), tables(differenceTable, 'differences.csv')]
        : [],
    },
  ];
}

/** Never folded, so that paper has every cell. */
function performance(views: readonly View[]): Content {
  const groups = views.flatMap((view) =>
    view.windows.map((window) => ({
      heading: [view.heading, windowLabel(window)].filter(Boolean).join(', '),
      tags: { cell: view.scenario },
      ...mainTable(view, window),
    })),
  );
  return groupedHtmlTable(groups[0].header, groups, []);
}

function byWindow(view: View, tableOf: (view: View, window: Window) => Table): Content {
  const tables = view.windows.map((window) => ({ heading: windowLabel(window), ...tableOf(view, window) }));
  return groupedHtmlTable(tables[0].header, tables, []);
}

export function managementDefinitions(results: StudyResults): Content[] {
  if (!results.management) return [];
  return [
    paragraphs(
      'Each statistic is taken over a window of years, first within a replicate and then across replicates. Its ' +
        'Monte Carlo standard error is how much it would vary between runs with other seeds; four times the ' +
        'replicates halves it. A share of exactly 0 or 100% shows no error, yet may be out by up to 3 in n replicates.',
      `Reference points are the operating model's own, in each replicate. The limit is ${settingValues(results, 'limitReference')} ` +
        `SSBMSY, and the shutdown level ${settingValues(results, 'shutdownCatch')} MSY. A ratio within a millionth of 1 counts as green. ` +
        'A replicate is left out of a statistic whose denominator is zero.',
    ),
    htmlTable(
      ['statistic', 'definition'],
      MANAGEMENT_STATISTICS.map(({ name, definition }) => [name, definition]),
    ),
  ];
}
