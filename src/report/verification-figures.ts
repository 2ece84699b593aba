import * as Plot from '@observablehq/plot';
import { extent, max } from 'd3-array';
import { COHORT, compareCohorts, FISHING_RATES, LAST_MONTH } from '../verification/selective-fishing.js';
import type { SchemeVerification } from '../verification/verify-scheme.js';
import { seriesStyles } from './figures/series-style.js';
import type { Figure } from './figures/svg-figure.js';
import { shorten } from './plain-text.js';

const WIDTH = 1040;
const CENTRED = { labelAnchor: 'center', labelArrow: 'none' } as const;

/** Log-log. Schemes named limiter/rest share a panel by limiter and a style by the rest, and others have a panel of their own. */
export function convergenceFigure(schemes: readonly SchemeVerification[]): Figure {
  const points = schemes.flatMap(({ name, convergence }) => {
    const [, panel, series] = /^([^/]+)\/(.+)$/s.exec(name) ?? ['', 'plugged in', name];
    return convergence.map(({ width, error }) => ({ panel, series, width, error }));
  });
  const drawn = points.filter(({ error }) => error > 0 && Number.isFinite(error));
  const panels = [...new Set(points.map(({ panel }) => panel))];
  const styles = seriesStyles([...new Set(points.map(({ series }) => series))]);
  const widths = schemes[0].convergence.map(({ width }) => width);
  const [finest = 1, coarsest = 1] = extent(widths);
  const guides = [
    { order: 1, atCoarsest: 0.5 },
    { order: 2, atCoarsest: 0.003 },
  ].flatMap(({ order, atCoarsest }) =>
    [coarsest, finest].map((width) => ({ order, width, error: atCoarsest * (width / coarsest) ** order })),
  );
  const at = { x: 'width', y: 'error' };
  return {
    title: 'Convergence to the Ornstein-Uhlenbeck solution',
    note:
      'Both axes are logarithmic, so the slope of a line is its order. The time step is half the cell width. ' +
      'Lines for Lie and Strang splitting coincide where other errors are far larger.',
    legend: styles,
    plot: {
      width: Math.min(WIDTH, 280 + 280 * panels.length),
      height: 420,
      marginTop: 30,
      marginBottom: 44,
      marginLeft: 66,
      fx: { domain: panels, label: null, tickFormat: (panel: string) => shorten(panel, 30) },
      x: { ...CENTRED, type: 'log', label: 'Cell width (cm)', ticks: widths, tickFormat: String, inset: 20 },
      y: { ...CENTRED, type: 'log', label: 'L1 error', nice: true, ticks: 4, tickFormat: '~g', grid: true },
      marks: [
        Plot.frame({ stroke: '#bbb' }),
        Plot.line(guides, { ...at, z: 'order', stroke: '#999', strokeWidth: 1 }),
        Plot.text(
          guides.filter(({ width }) => width === finest),
          { ...at, text: ({ order }: { order: number }) => `order ${order}`, fill: '#555', dx: 4, dy: -20 },
        ),
        styles.map(({ name, colour, symbol, dash }) => {
          const own = drawn.filter(({ series }) => series === name);
          return [
            Plot.line(own, { ...at, fx: 'panel', stroke: colour, strokeDasharray: dash }),
            Plot.dot(own, { ...at, fx: 'panel', fill: colour, symbol, r: 3.5 }),
          ];
        }),
      ],
    },
  };
}

export function selectiveFishingFigure(): Figure {
  const styles = seriesStyles(['FASST', 'Fixed Gaussian size at age']);
  const ages = [LAST_MONTH - 12, LAST_MONTH - 6, LAST_MONTH];
  const cohorts = FISHING_RATES.flatMap((fishing) => ages.map((months) => compareCohorts(fishing, months)));
  const layers = (['fasst', 'gaussian'] as const).map((model, index) => {
    const { colour, symbol, dash } = styles[index];
    return cohorts.map(({ fishing, months, lengths, [model]: { density, survival, meanLength } }) => {
      const line = Array.from(lengths, (length, cell) => ({ length, density: density[cell] })).filter(
        ({ length }) => length > 50 && length < 130,
      );
      const mode = line.filter((point) => point.density === max(density));
      const panel = { fx: () => months, fy: () => fishing };
      const at = { ...panel, x: 'length', y: 'density' };
      return [
        Plot.line(line, { ...at, stroke: colour, strokeDasharray: dash, strokeLinecap: 'butt' }),
        Plot.dot(mode, { ...at, fill: colour, symbol, r: 3 }),
        Plot.text([`${(100 * survival).toFixed(1)}% left, mean ${meanLength.toFixed(1)} cm`], {
          ...panel,
          frameAnchor: 'top-right',
          dx: -6,
          dy: 6 + 14 * index,
          fill: colour,
        }),
      ];
    });
  });
  return {
    title: 'A fixed Gaussian size at age misleads under size-selective fishing',
    note:
      `One cohort, from ${COHORT.start.mean} cm, with M = ${COHORT.naturalMortality} a month. Fishing takes only fish ` +
      `above ${COHORT.fishedAbove} cm (grey line). Without it the two models agree. With it, slow growers outlive fast ones, ` +
      'which the Gaussian model cannot follow. Markers are at the modes. After Figure 1 of Maury, Faugeras and Restrepo (2005).',
    legend: styles,
    plot: {
      width: WIDTH,
      height: 560,
      marginTop: 30,
      marginRight: 70,
      marginBottom: 44,
      marginLeft: 66,
      fx: { label: null, tickFormat: (months: number) => `After ${months} months` },
      fy: { label: null, tickFormat: (fishing: number) => `F = ${fishing}` },
      x: { ...CENTRED, label: 'Length (cm)', ticks: 5 },
      y: { ...CENTRED, label: 'Share of the cohort per cm', zero: true, ticks: 5, insetTop: 36 },
      marks: [Plot.frame({ stroke: '#bbb' }), Plot.ruleX([COHORT.fishedAbove], { stroke: '#999' }), layers],
    },
  };
}
