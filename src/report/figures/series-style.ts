import type { SymbolName } from '@observablehq/plot';

/** Okabe and Ito's colours for colour-blind readers, with indigo for their yellow, which is faint on white. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#332288'];
const SYMBOLS: readonly SymbolName[] = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star', 'wye'];
const DASHES = ['none', '6 3', '2 2', '8 2 2 2', '12 3', '1 3', '7 2 1 2 1 2', '4 5'];

/** Circle, square, triangle, diamond, cross, star, inverted triangle and hourglass, as paths from their centres. */
const MARKERS = [
  'm-3 0a3 3 0 106 0a3 3 0 10-6 0',
  'm-2.8-2.8h5.6v5.6h-5.6z',
  'm0-4.4l4 7h-8z',
  'm0-4.6l3.2 4.6-3.2 4.6-3.2-4.6z',
  'm-1-4h2v3h3v2h-3v3h-2v-3h-3v-2h3z',
  'm0-5l3 9-7.8-5.6h9.6l-7.8 5.6z',
  'm0 4.4l4-7h-8z',
  'm-3.5-3.5h7l-7 7h7z',
];

/** How one estimator or procedure is drawn in every figure. */
export interface SeriesStyle {
  readonly name: string;
  readonly colour: string;
  /** For figures that Plot draws. */
  readonly symbol: SymbolName;
  /** For the panels of the study report. */
  readonly marker: string;
  readonly dash: string;
}

/** The first eight differ in each of colour, dash and marker, and the first 64 differ even without colour. */
export function seriesStyles(names: readonly string[]): SeriesStyle[] {
  return names.map((name, i) => ({
    name,
    colour: COLOURS[i % COLOURS.length],
    symbol: SYMBOLS[i % SYMBOLS.length],
    marker: MARKERS[(i + Math.floor(i / DASHES.length)) % MARKERS.length],
    dash: DASHES[i % DASHES.length],
  }));
}
