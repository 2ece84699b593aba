import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { markup, type Markup } from '../markup.js';
import type { SeriesStyle } from './series-style.js';
import { LEGEND_SAMPLE, legendLayout, standaloneSvg } from './standalone-svg.js';

export type SizedPlot = Plot.PlotOptions & { readonly width: number; readonly height: number };

export interface Figure {
  readonly title: string;
  /** What the marks mean. */
  readonly note: string;
  readonly legend: readonly SeriesStyle[];
  readonly plot: SizedPlot;
}

/** An SVG that stands alone, with its title, note, legend and background, and that can also sit in a page. */
export function svgFigure({ title, note, legend, plot }: Figure): Markup {
  const key = legendPlot(legend, plot.width);
  return standaloneSvg({ title, note }, plot.width, key.height + plot.height, (top) => [
    draw(key, top),
    '\n',
    draw(plot, top + key.height),
  ]);
}

function draw(options: SizedPlot, top: number): Markup {
  const { document } = parseHTML('<!doctype html><html></html>');
  const svg = Plot.plot({ ...options, document });
  svg.querySelector('style')?.remove();
  // Hundredths of a pixel only add bytes.
  for (const path of svg.querySelectorAll('path')) {
    const outline = path.getAttribute('d') ?? '';
    path.setAttribute('d', outline.replace(/(\.\d)\d+/g, '$1'));
  }
  return markup`<g transform="translate(0,${top})" text-anchor="middle">${{ source: svg.innerHTML }}</g>`;
}

function legendPlot(styles: readonly SeriesStyle[], width: number): SizedPlot {
  const { entries, height } = legendLayout(styles, width);
  const marks = entries.flatMap(({ style: { colour, symbol, dash }, label, x, y }) => {
    return [
      Plot.line(
        [
          [x, y],
          [x + LEGEND_SAMPLE, y],
        ],
        { stroke: colour, strokeDasharray: dash, strokeLinecap: 'butt' },
      ),
      Plot.dot([[x + LEGEND_SAMPLE / 2, y]], { fill: colour, symbol, r: 3.5 }),
      Plot.text([[x + LEGEND_SAMPLE + 5, y]], { text: () => label, textAnchor: 'start' }),
    ];
  });
  const pixels = { type: 'identity', axis: null } as const;
  return { width, height, x: pixels, y: pixels, marks };
}
