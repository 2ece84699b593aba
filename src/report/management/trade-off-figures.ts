import { groups, max, nice } from 'd3-array';
import type { PerformanceRow } from '../../harness/management-results.js';
import type { SeriesStyle } from '../figures/series-style.js';
import { type Axis, linearAxis } from '../panels/axis.js';
import { crossMark, layer, type Spread } from '../panels/marks.js';
import type { PanelFigure } from '../panels/panel-figure.js';
import { inWindow, type View, windowLabel } from './views.js';

const WINDOW_LIMIT = 6;

/** Shares to set against the mean catch. */
const COSTS = [
  { name: 'risk', statistic: 'risk1', label: 'Years below the limit (risk1, %)', better: 'left', most: 100 },
  { name: 'status', statistic: 'pgk', label: 'Years in Kobe green (pgk, %)', better: 'right', most: 100 },
  {
    name: 'stability',
    statistic: 'aav',
    label: 'Yearly catch change (aav, %)',
    better: 'left',
    most: Infinity,
  },
] as const;

/** Two Monte Carlo standard errors each way, within what the value can be. */
function spreadOf(
  rows: readonly PerformanceRow[],
  statistic: string,
  scale: number,
  most: number,
): Spread | undefined {
  const row = rows.find((candidate) => candidate.statistic === statistic);
  if (!row || row.estimate === null) return undefined;
  const [value, reach] = [scale * row.estimate, 2 * scale * (row.mcse ?? 0)];
  return { value, low: Math.max(value - reach, 0), high: Math.min(value + reach, most) };
}

/** Yield against risk, status and stability: a figure for each window, with a panel for each view. */
export function tradeOffFigures(views: readonly View[], styles: readonly SeriesStyle[]): PanelFigure[] {
  const windows = groups(
    views.flatMap((view) => view.windows),
    windowLabel,
  ).slice(0, WINDOW_LIMIT);
  return windows.flatMap(([years, [window]], position) =>
    COSTS.flatMap(({ name, statistic, label, better, most }): PanelFigure[] => {
      const panels = views
        .map((view) => {
          const points = styles.flatMap((style) => {
            const rows = inWindow(view.performance, window).filter((row) => row.procedure === style.name);
            const [x, y] = [spreadOf(rows, statistic, 100, most), spreadOf(rows, 'mean_catch', 1, Infinity)];
            return x && y ? { style, x, y } : [];
          });
          return { view, points };
        })
        .filter(({ points }) => points.length > 0);
      if (panels.length === 0) return [];
      const all = panels.flatMap(({ points }) => points);
      const axisOf = (text: string, key: 'x' | 'y'): Axis =>
        linearAxis(text, ...nice(0, max(all, (point) => point[key].high) || 1, 10));
      const [x, y] = [axisOf(label, 'x'), axisOf('Mean catch (t)', 'y')];
      const absent =
        all.length < panels.length * styles.length ? ' A procedure with no value is not drawn.' : '';
      return [
        {
          name: `trade-off-${name}${position === 0 ? '' : `-${years}`}`,
          title: `Yield against ${name}, ${years}`,
          note: `Up and to the ${better} is better. Bars reach two Monte Carlo standard errors each way, where those are known.${absent}`,
          legend: styles,
          hasNoLines: true,
          panels: panels.map(({ view, points }) => ({
            ...{ title: view.title, tags: { cell: view.scenario }, x, y },
            marks: (frame) =>
              points.map(({ style, ...at }) =>
                layer(style.colour, { procedure: style.name }, crossMark(frame, at.x, at.y, style)),
              ),
          })),
        },
      ];
    }),
  );
}
