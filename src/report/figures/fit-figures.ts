import * as Plot from '@observablehq/plot';
import { group, groups, max, mean, min, sum } from 'd3-array';
import { describeQuantity } from '../../data/quantities.js';
import type { Assessment, Residual, YearlyEstimate } from '../../estimators/assessment.js';
import { intervalOf } from '../../statistics/interval.js';
import { formatNumber } from '../format-number.js';
import { quantityLabel } from '../labels.js';
import { BLUE, GREY, ORANGE, panel, timeOf, wholeScale, type Pair } from './fit-panel.js';
import type { Figure } from './svg-figure.js';

/** An interval is drawn up to this many times the largest estimate. */
const TALLEST = 3;
/** Series whose value of 1 is a reference point. */
const STATUS = /_(b|ssb|u|f)msy$/;
const LARGEST_BUBBLE = 7;

export function yearLabel({ firstMonth = 1 }: Assessment): string {
  return firstMonth === 1 ? 'Year' : `Season starting in month ${firstMonth} of`;
}

/** The named series by year, with their intervals. */
export function estimateFigures(fit: Assessment, names: readonly string[]): Figure[] {
  return names.map((name) => estimateFigure(name, fit.series[name], yearLabel(fit)));
}

function estimateFigure(name: string, rows: readonly YearlyEstimate[], xLabel: string): Figure {
  const ceiling = TALLEST * (max(rows, ({ estimate }) => Math.abs(estimate)) ?? 0);
  const band = rows.map(({ year, estimate, se }) => {
    const [low, high] = se === undefined ? [NaN, NaN] : intervalOf(estimate, se);
    return { year, low, high: Math.min(high, ceiling), isCut: high > ceiling };
  });
  const hasBand = rows.some(({ se }) => se !== undefined);
  const cut = band.some(({ isCut }) => isCut) ? `, cut off at ${formatNumber(ceiling)}` : '';
  const line = rows.map(({ year, estimate }): Pair => [year, estimate]);
  const unit = describeQuantity(name)?.unit;
  const label = unit === 't' ? 'Mass' : unit === 'per year' ? 'Per year' : quantityLabel(name);
  return {
    title: quantityLabel(name),
    note: hasBand
      ? `The estimate and its 95% interval${cut}.`
      : 'The estimate. There are no standard errors.',
    legend: [],
    plot: panel(
      wholeScale(
        xLabel,
        rows.map(({ year }) => year),
      ),
      { label, zero: true },
      [
        rows.length > 1
          ? Plot.areaY(band, { x: 'year', y1: 'low', y2: 'high', fill: BLUE, fillOpacity: 0.2 })
          : Plot.ruleX(band, { x: 'year', y1: 'low', y2: 'high', stroke: BLUE }),
        Plot.ruleY(STATUS.test(name) ? [1] : [], { stroke: GREY, strokeDasharray: '4 3' }),
        Plot.line(line, { stroke: BLUE }),
        Plot.dot(line, { fill: BLUE, r: 1.8 }),
      ],
    ),
  };
}

/** For each index or fleet of one table, its fit and then its residuals. */
export function residualFigures(residuals: readonly Residual[]): Figure[] {
  return [...group(residuals, ({ name }) => name)].flatMap(([name, unsorted]) => {
    const rows = unsorted.toSorted((a, b) => timeOf(a) - timeOf(b));
    const subject = `${rows[0].table}: ${name}`;
    const time = wholeScale('Year', rows.map(timeOf));
    return rows[0].class === undefined
      ? [seriesFit(subject, rows, time), seriesResiduals(subject, rows, time)]
      : [compositionFit(subject, rows), bubbles(subject, rows, time)];
  });
}

function observedAndFitted(observed: readonly Pair[], fitted: readonly Pair[]): Plot.Markish[] {
  return [
    Plot.line(fitted, { stroke: BLUE }),
    Plot.dot(fitted, { fill: BLUE, r: 1.5 }),
    Plot.dot(observed, { stroke: '#1a1a1a', strokeWidth: 1, r: observed.length > 100 ? 1.8 : 2.8 }),
  ];
}

function seriesFit(subject: string, rows: readonly Residual[], time: Plot.ScaleOptions): Figure {
  const pairs = (key: 'observed' | 'predicted'): Pair[] => rows.map((row) => [timeOf(row), row[key]]);
  // The line breaks at a gap, such as the months between seasons, where the fit says nothing.
  const step = min(rows.slice(1), (row, i) => timeOf(row) - timeOf(rows[i])) ?? 0;
  const fitted = pairs('predicted').flatMap((pair, i): Pair[] =>
    i > 0 && pair[0] - timeOf(rows[i - 1]) > 1.5 * step ? [[NaN, NaN], pair] : [pair],
  );
  return {
    title: `Fit to ${subject}`,
    note: 'Circles are observed; the line is fitted.',
    legend: [],
    plot: panel(time, { label: rows[0].table, zero: true }, observedAndFitted(pairs('observed'), fitted)),
  };
}

function colourOf({ residual }: Residual): string {
  return residual > 0 ? BLUE : ORANGE;
}

function seriesResiduals(subject: string, rows: readonly Residual[], time: Plot.ScaleOptions): Figure {
  const reach = Math.max(2, max(rows, ({ residual }) => Math.abs(residual)) ?? 0);
  return {
    title: `Residuals of ${subject}`,
    note: 'Above zero, the observation exceeds its fitted value.',
    legend: [],
    plot: panel(time, { label: 'Standard deviations', domain: [-reach, reach] }, [
      Plot.ruleY([0], { stroke: GREY }),
      Plot.ruleX(rows, { x: timeOf, y: 'residual', stroke: colourOf }),
      Plot.dot(rows, { x: timeOf, y: 'residual', fill: colourOf, r: rows.length > 100 ? 1.5 : 2.5 }),
    ]),
  };
}

function classScale(rows: readonly Residual[]): Plot.ScaleOptions {
  return wholeScale(
    rows[0].table === 'ages' ? 'Age' : 'Length (cm)',
    rows.map((row) => row.class ?? 0),
  );
}

function compositionFit(subject: string, rows: readonly Residual[]): Figure {
  const samples = [...group(rows, timeOf).values()];
  const classes = groups(rows, (row) => row.class ?? 0)
    .map(([each]) => each)
    .sort((a, b) => a - b);
  const meanShares = (key: 'observed' | 'predicted'): Pair[] => {
    const shares = samples.map((sample) => {
      const total = sum(sample, (row) => row[key]);
      return new Map(sample.map((row) => [row.class, row[key] / total]));
    });
    return classes.map((each) => [each, mean(shares, (sample) => sample.get(each) ?? 0) ?? NaN]);
  };
  return {
    title: `Fit to ${subject}`,
    note: 'The mean over samples. Circles are observed; the line is fitted.',
    legend: [],
    plot: panel(
      classScale(rows),
      { label: 'Share', zero: true },
      observedAndFitted(meanShares('observed'), meanShares('predicted')),
      {
        height: bubbleHeight(rows),
      },
    ),
  };
}

function bubbleHeight(rows: readonly Residual[]): number {
  return Math.min(420, Math.max(230, 60 + 12 * new Set(rows.map((row) => row.class)).size));
}

function bubbles(subject: string, rows: readonly Residual[], time: Plot.ScaleOptions): Figure {
  const size = ({ residual }: Residual): number => Math.abs(residual);
  const largest = max(rows, size) ?? 0;
  const at = { x: timeOf, y: 'class', r: size };
  return {
    title: `Residuals of ${subject}`,
    note: `Filled: more than fitted. Open: fewer. Area shows size; the largest is ${largest.toFixed(1)} SD.`,
    legend: [],
    plot: panel(
      time,
      { ...classScale(rows), grid: false },
      [
        Plot.dot(
          rows.filter(({ residual }) => residual > 0),
          { ...at, fill: BLUE, fillOpacity: 0.7 },
        ),
        Plot.dot(
          rows.filter(({ residual }) => residual < 0),
          { ...at, stroke: ORANGE, strokeWidth: 1 },
        ),
      ],
      { height: bubbleHeight(rows), r: { domain: [0, Math.max(largest, 3)], range: [0, LARGEST_BUBBLE] } },
    ),
  };
}
