import type { StudyResults } from '../../harness/study-results.js';
import { valueAt } from '../../settings/tree.js';
import { MANAGEMENT_STATISTICS, type Window } from '../../statistics/management-statistics.js';
import type { FigureFiles } from '../figures/figure-files.js';
import { kobeFigures } from '../figures/kobe-figures.js';
import { seriesStyles } from '../figures/series-style.js';
import type { Figure } from '../figures/svg-figure.js';
import { tradeOffFigures } from '../figures/trade-off-figures.js';
import { trajectoryFigures } from '../figures/trajectory-figures.js';
import { paragraphs, type Section } from '../html-page.js';
import { groupedHtmlTable, htmlTable } from '../html-table.js';
import { procedureNames } from '../labels.js';
import { type Content, markup } from '../markup.js';
import { leftOut } from '../problems.js';
import { differenceTable, fullTable, MAIN_NOTE, mainTable, type Table } from './tables.js';
import { poolCaveat, type View, viewsOf, windowLabel } from './views.js';

const TABLE_LIMIT = 24;
const FIGURE_LIMIT = 6;

const DIFFERENCE_NOTE =
  'Procedures face the same luck in each replicate, so a difference is usually known better than either value. ' +
  'Shares differ in percentage points. A star marks a difference of more than twice its Monte Carlo standard error, ' +
  'which chance alone gives to about one in twenty. differences.csv has every statistic.';

/** The first view is open in each section, and the others unfold. */
export function managementSections(results: StudyResults, files: FigureFiles): Section[] {
  const views = viewsOf(results);
  if (views.length === 0) return [];
  const tabled = views.slice(0, TABLE_LIMIT);
  const apart = views.filter(({ isInPool }) => !isInPool);
  const drawn = apart.slice(0, FIGURE_LIMIT);
  const styles = seriesStyles(procedureNames(results));
  const tables = (tableOf: (view: View, window: Window) => Table, file: string): Content[] => [
    tabled.map((view, i) => folded(view, i === 0, byWindow(view, tableOf))),
    paragraphs(...leftOut(views.length, TABLE_LIMIT, 'sets of results', file)),
  ];
  const figures = (figuresOf: (view: View, own: typeof styles) => Map<string, Figure>): Content[] => [
    drawn.map((view, i) => {
      const own = styles.filter(({ name }) => view.procedures.includes(name));
      const content = [...figuresOf(view, own)].map(([name, figure]) =>
        files.add(`${name}-${view.scenario}`, {
          ...figure,
          note: `${view.heading && `${view.heading}. `}${figure.note}`,
        }),
      );
      return folded(view, i === 0, content);
    }),
    paragraphs(...leftOut(apart.length, FIGURE_LIMIT, 'sets of results', 'trajectories.csv')),
  ];
  return [
    {
      heading: 'Performance',
      content: [paragraphs(MAIN_NOTE, ...poolCaveat(results, views)), tables(mainTable, 'performance.csv')],
    },
    { heading: 'Trade-offs', content: figures(tradeOffFigures) },
    { heading: 'Kobe plot', content: figures(kobeFigures) },
    { heading: 'Trajectories', content: figures(trajectoryFigures) },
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
    { heading: 'Management statistics', content: definitions(results) },
  ];
}

function folded({ heading }: View, isOpen: boolean, content: Content): Content {
  if (heading === '') return content;
  return markup`<details${isOpen ? ' open' : ''}><summary><b>${heading}</b></summary>${content}</details>\n`;
}

function byWindow(view: View, tableOf: (view: View, window: Window) => Table): Content {
  const tables = view.windows.map((window) => ({ heading: windowLabel(window), ...tableOf(view, window) }));
  return groupedHtmlTable(tables[0].header, tables, []);
}

function definitions({ manifest }: StudyResults): Content[] {
  const valuesOf = (setting: string): string => {
    const values = manifest.cells.map((cell) => valueAt(cell, ['management', setting]));
    return [...new Set(values.filter((value) => typeof value === 'number'))].join(' or ');
  };
  return [
    paragraphs(
      'Each statistic is taken over a window of years, first within a replicate and then across replicates. Its ' +
        'Monte Carlo standard error is how much it would vary between runs with other seeds; four times the ' +
        'replicates halves it. A share of exactly 0 or 100% shows no error, yet may be out by up to 3 in n replicates.',
      `Reference points are the operating model's own, in each replicate. The limit is ${valuesOf('limitReference')} ` +
        `SSBMSY, and the shutdown level ${valuesOf('shutdownCatch')} MSY. A ratio within a millionth of 1 counts as green. ` +
        'A replicate is left out of a statistic whose denominator is zero.',
    ),
    htmlTable(
      ['statistic', 'definition'],
      MANAGEMENT_STATISTICS.map(({ name, definition }) => [name, definition]),
    ),
  ];
}
