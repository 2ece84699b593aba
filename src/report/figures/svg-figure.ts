import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { markup, type Markup } from '../markup.js';
import { shorten, wrap } from '../plain-text.js';
import type { SeriesStyle } from './series-style.js';

/** Lengths are in pixels. CHARACTER_WIDTH is a generous mean for 11 px type. */
export const CHARACTER_WIDTH = 6.4;
export const LINE_HEIGHT = 14;
const PROSE_CHARACTER_WIDTH = 5.6;
const INSET = 12;
const LEGEND_SAMPLE = 36;
const LEGEND_ROW = 20;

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
  const { width } = plot;
  const noteLines = wrap(note, (width - 2 * INSET) / PROSE_CHARACTER_WIDTH);
  const key = legendPlot(legend, width);
  const keyTop = 32 + LINE_HEIGHT * noteLines.length;
  const plotTop = keyTop + key.height;
  const height = plotTop + plot.height;
  const notes = noteLines.map(
    (line, i) => markup`<text x="${INSET}" y="${40 + LINE_HEIGHT * i}" fill="#444">${line}</text>`,
  );
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="11" color="#1a1a1a" fill="currentColor">
<title>${title}</title>
<rect width="${width}" height="${height}" fill="#fff"/>
<text x="${INSET}" y="22" font-size="15" font-weight="bold">${title}</text>
${notes}
${draw(key, keyTop)}
${draw(plot, plotTop)}
</svg>
`;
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
  let [left, y] = [INSET, LEGEND_ROW / 2 + 2];
  const marks = styles.flatMap(({ name, colour, symbol, dash }) => {
    const label = shorten(name, 60);
    const length = LEGEND_SAMPLE + 24 + CHARACTER_WIDTH * label.length;
    if (left > INSET && left + length > width) [left, y] = [INSET, y + LEGEND_ROW];
    const x = left;
    left += length;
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
  return { width, height: y + LEGEND_ROW / 2, x: pixels, y: pixels, marks };
}
