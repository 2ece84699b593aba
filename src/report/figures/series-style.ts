import type { SymbolName } from '@observablehq/plot';

/** Okabe and Ito's colours for colour-blind readers, with grey for their yellow, which is faint on white. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#808080'];
const SYMBOLS: readonly SymbolName[] = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star', 'wye'];
const DASHES = ['none', '6 3', '2 2', '8 2 2 2'];

/** How one estimator or procedure is drawn in every figure. */
export interface SeriesStyle {
  readonly name: string;
  readonly colour: string;
  readonly symbol: SymbolName;
  readonly dash: string;
}

/** The first 28 differ even without colour. */
export function seriesStyles(names: readonly string[]): SeriesStyle[] {
  return names.map((name, i) => ({
    name,
    colour: COLOURS[i % COLOURS.length],
    symbol: SYMBOLS[i % SYMBOLS.length],
    dash: DASHES[i % DASHES.length],
  }));
}
