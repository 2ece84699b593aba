import * as Plot from '@observablehq/plot';
import { group, min } from 'd3-array';
import type { Assessment, YearlyEstimate } from '../../estimators/assessment.js';
import type { Hindcast } from '../../estimators/diagnostics/hindcast.js';
import type { Jitter } from '../../estimators/diagnostics/jitter.js';
import type { Profile, ProfilePoint } from '../../estimators/diagnostics/profile.js';
import type { Retrospective } from '../../estimators/diagnostics/retrospective.js';
import { componentNames, fixed } from '../fit-findings.js';
import { quantityLabel } from '../labels.js';
import { yearLabel } from './fit-figures.js';
import { BLUE, GREY, ORANGE, panel, styledLine, timeOf, wholeScale, type Pair } from './fit-panel.js';
import { seriesStyles } from './series-style.js';
import type { Figure } from './svg-figure.js';

/** A part of the objective that moves less than this is not drawn. */
const FLAT = 0.005;

export function retrospectiveFigures({ peels, rho }: Retrospective, fit: Assessment): Figure[] {
  const pairs = (rows: readonly YearlyEstimate[]): Pair[] =>
    rows.map(({ year, estimate }) => [year, estimate]);
  return rho.map(({ series, rho: value }) => {
    const drawn = peels.filter((peel) => peel.status === 'converged' && series in peel.series);
    const styles = seriesStyles(drawn.map(({ lastYear }) => String(lastYear)));
    const full = pairs(fit.series[series]);
    const lines = drawn.map((peel) => pairs(peel.series[series]));
    return {
      title: `Retrospective of ${quantityLabel(series)}`,
      note: `The full fit is grey. Mohn's rho is ${fixed(value, 3)}; ${drawn.length} of ${peels.length} peels converged.`,
      legend: styles,
      plot: panel(
        wholeScale(
          yearLabel(fit),
          full.map(([year]) => year),
        ),
        { label: quantityLabel(series), zero: true },
        [
          Plot.line(full, { stroke: '#aaa', strokeWidth: 4 }),
          lines.map((line, i) => styledLine(styles[i], line, line.slice(-1))),
        ],
      ),
    };
  });
}

export function hindcastFigures({ predictions }: Hindcast): Figure[] {
  const keys = ['observed', 'predicted', 'naive'] as const;
  const styles = seriesStyles(keys);
  return [...group(predictions, ({ index }) => index)].map(([index, unsorted]) => {
    const rows = unsorted.toSorted((a, b) => timeOf(a) - timeOf(b));
    return {
      title: `Hindcast of ${index}`,
      note: "Each prediction is from a fit without that year's index values.",
      legend: styles,
      plot: panel(
        wholeScale('Year', rows.map(timeOf)),
        { label: 'index', zero: true },
        keys.map((key, i) =>
          styledLine(
            styles[i],
            rows.map((row) => [timeOf(row), row[key]]),
          ),
        ),
      ),
    };
  });
}

export function jitterFigure({ runs }: Jitter, fit: Assessment): Figure {
  const changes = (converged: boolean): Pair[] =>
    runs.flatMap(({ status, objective }, i): Pair[] =>
      objective !== null && (status === 'converged') === converged
        ? [[i + 1, objective - (fit.objective ?? 0)]]
        : [],
    );
  return {
    title: 'Jitter',
    note: 'Dots converged and crosses did not. Below the line is better than the fit.',
    legend: [],
    plot: panel(wholeScale('Start', [1, runs.length]), { label: 'Objective less that of the fit' }, [
      // Keeps rounding from filling the axis.
      Plot.ruleY([-1, 1], { strokeOpacity: 0 }),
      Plot.ruleY([0], { stroke: GREY }),
      Plot.dot(changes(true), { fill: BLUE }),
      Plot.dot(changes(false), { stroke: ORANGE, symbol: 'times', r: 4 }),
    ]),
  };
}

export function profileFigure(profile: Profile): Figure {
  const { name, fitted, points } = profile;
  const curve = (valueOf: (point: ProfilePoint) => number | null | undefined): Pair[] => {
    const values = points.map((point) => (point.status === 'converged' ? valueOf(point) : null) ?? NaN);
    const least = min(values) ?? 0;
    return points.map(({ value }, i) => [value, values[i] - least]);
  };
  const parts = componentNames(profile)
    .map((part) => ({ part, line: curve(({ components }) => components[part]) }))
    .filter(({ line }) => line.some(([, change]) => change > FLAT));
  // A lone part is the total.
  const curves = [
    { part: 'total', line: curve(({ objective }) => objective) },
    ...(parts.length > 1 ? parts : []),
  ];
  const styles = seriesStyles(curves.map(({ part }) => part));
  return {
    title: `Profile of ${name}`,
    note: 'Each curve is less its own minimum, and leaves out values that did not converge. The total is thick, and the upright line marks the fit.',
    legend: styles,
    plot: panel(
      { label: name, ticks: 6 },
      { label: 'Change in objective', zero: true },
      [
        Plot.line(curves[0].line, { stroke: styles[0].colour, strokeWidth: 3.5 }),
        Plot.ruleX(fitted === null ? [] : [fitted], { stroke: GREY }),
        curves.map(({ line }, i) => styledLine(styles[i], line)),
      ],
      { height: 300 },
    ),
  };
}
