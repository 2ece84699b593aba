import { max } from 'd3-array';
import type { SeriesStyle } from '../figures/series-style.js';
import {
  CHARACTER_WIDTH,
  LEGEND_SAMPLE,
  legendLayout,
  LINE_HEIGHT,
  standaloneSvg,
} from '../figures/standalone-svg.js';
import { markup, type Markup } from '../markup.js';
import { tagged, type Tags } from '../page/choices.js';
import { shorten } from '../plain-text.js';
import { fill, layer, stroke } from './marks.js';
import { drawPanel, type Panel } from './panel.js';

const WIDTH = 1040;

export interface Layout {
  readonly columns: 2 | 3 | 4;
  readonly height: number;
}

/** Small multiples. In the page they flow, so that a choice can hide some and paper can break between them. */
export interface PanelFigure {
  /** Of its file. */
  readonly name: string;
  readonly title: string;
  /** What the marks mean. */
  readonly note: string;
  readonly tags?: Tags;
  readonly legend: readonly SeriesStyle[];
  /** Whether the legend shows markers alone. */
  readonly hasNoLines?: boolean;
  readonly panels: readonly Panel[];
  /** By default, the fewer the panels the larger. */
  readonly layout?: Layout;
}

interface DrawnPanel extends Panel {
  readonly drawing: Markup;
}

export function drawFigure(figure: PanelFigure): { html: Markup; svg: Markup } {
  const layout = figure.layout ?? layoutFor(figure.panels.length);
  const panels = figure.panels.map((panel) => ({
    ...panel,
    drawing: drawPanel(panel, panelWidth(layout), layout.height),
  }));
  return { html: inPage(figure, panels, layout), svg: asFile(figure, panels, layout) };
}

function layoutFor(count: number): Layout {
  if (count <= 2 || count === 4) return { columns: 2, height: 300 };
  return count <= 6 || count === 9 ? { columns: 3, height: 270 } : { columns: 4, height: 186 };
}

function panelWidth({ columns }: Layout): number {
  return Math.floor(WIDTH / columns);
}

function sample({ colour, dash, marker }: SeriesStyle, hasNoLines = false): Markup {
  if (hasNoLines) return layer(colour, {}, fill(`M${LEGEND_SAMPLE - 5} 0${marker}`));
  return layer(colour, {}, [
    stroke(`M0 0h${LEGEND_SAMPLE}`, 1.5, dash),
    fill(`M${LEGEND_SAMPLE / 2} 0${marker}`),
  ]);
}

function inPage(
  { title, note, legend, hasNoLines }: PanelFigure,
  panels: readonly DrawnPanel[],
  layout: Layout,
): Markup {
  const keys = legend.map(
    (style) =>
      markup`<span><svg width="${1.25 * LEGEND_SAMPLE}" height="15" viewBox="0 -6 ${LEGEND_SAMPLE} 12" aria-hidden="true">${sample(style, hasNoLines)}</svg>${style.name}</span>`,
  );
  const blocks = panels.map(({ title: lines, tags, drawing }) => {
    const heading = lines.length > 0 ? markup`<p><b>${lines[0]}</b> ${lines.slice(1).join(', ')}</p>` : '';
    const label = [title, ...lines.slice(0, 1)].join(', ');
    return markup`<div class="panel"${tagged(tags)}>${heading}<svg viewBox="0 0 ${panelWidth(layout)} ${layout.height}" role="img" aria-label="${label}">${drawing}</svg></div>\n`;
  });
  return markup`<header><h3>${title}</h3><p class="note">${note}</p><div class="legend">${keys}</div></header>
<div class="panels columns-${layout.columns}">${blocks}</div>`;
}

function asFile(figure: PanelFigure, panels: readonly DrawnPanel[], layout: Layout): Markup {
  const columns = Math.min(layout.columns, panels.length);
  const each = panelWidth(layout);
  const width = columns * each;
  const key = legendLayout(figure.legend, width);
  const titleHeight = 6 + LINE_HEIGHT * (max(panels, ({ title }) => title.length) ?? 0);
  const rowHeight = titleHeight + layout.height;
  const keys = key.entries.map(
    ({ style, label, x, y }) =>
      markup`<g transform="translate(${x.toFixed(1)} ${y})">${sample(style, figure.hasNoLines)}<text x="${LEGEND_SAMPLE + 5}" dy=".32em">${label}</text></g>`,
  );
  const groups = panels.map(({ title, drawing }, i) => {
    const lines = title.map(
      (line, k) =>
        markup`<text x="16" y="${LINE_HEIGHT * (k + 1 - title.length)}" font-weight="${k === 0 ? 'bold' : 'normal'}">${shorten(line, Math.floor((each - 16) / CHARACTER_WIDTH))}</text>`,
    );
    const top = key.height + rowHeight * Math.floor(i / columns) + titleHeight;
    return markup`<g transform="translate(${each * (i % columns)} ${top})">${lines}${drawing}</g>\n`;
  });
  const height = key.height + rowHeight * Math.ceil(panels.length / columns);
  return standaloneSvg(
    figure,
    width,
    height,
    (top) => markup`<g transform="translate(0 ${top})">${keys}${groups}</g>`,
  );
}
