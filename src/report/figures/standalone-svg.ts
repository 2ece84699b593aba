import { type Content, markup, type Markup } from '../markup.js';
import { shorten, wrap } from '../plain-text.js';
import type { SeriesStyle } from './series-style.js';

/** Lengths are in pixels. CHARACTER_WIDTH is a generous mean for 11 px type. */
export const CHARACTER_WIDTH = 6.4;
export const LINE_HEIGHT = 14;
export const LEGEND_SAMPLE = 36;
const PROSE_CHARACTER_WIDTH = 5.6;
const INSET = 12;
const LEGEND_ROW = 20;

/** An SVG with its title, note and background, above a body that is told where it starts. */
export function standaloneSvg(
  { title, note }: { readonly title: string; readonly note: string },
  width: number,
  bodyHeight: number,
  body: (top: number) => Content,
): Markup {
  const noteLines = wrap(note, (width - 2 * INSET) / PROSE_CHARACTER_WIDTH);
  const top = 32 + LINE_HEIGHT * noteLines.length;
  const height = top + bodyHeight;
  const notes = noteLines.map(
    (line, i) => markup`<text x="${INSET}" y="${40 + LINE_HEIGHT * i}" fill="#444">${line}</text>`,
  );
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="11" color="#1a1a1a" fill="currentColor">
<title>${title}</title>
<rect width="${width}" height="${height}" fill="#fff"/>
<text x="${INSET}" y="22" font-size="15" font-weight="bold">${title}</text>
${notes}
${body(top)}
</svg>
`;
}

interface LegendEntry {
  readonly style: SeriesStyle;
  readonly label: string;
  readonly x: number;
  readonly y: number;
}

/** Where each sample starts, in as many rows as it takes. */
export function legendLayout(
  styles: readonly SeriesStyle[],
  width: number,
): { entries: LegendEntry[]; height: number } {
  let [left, y] = [INSET, LEGEND_ROW / 2 + 2];
  const entries = styles.map((style) => {
    const label = shorten(style.name, 60);
    const length = LEGEND_SAMPLE + 24 + CHARACTER_WIDTH * label.length;
    if (left > INSET && left + length > width) [left, y] = [INSET, y + LEGEND_ROW];
    const x = left;
    left += length;
    return { style, label, x, y };
  });
  return { entries, height: y + LEGEND_ROW / 2 };
}
