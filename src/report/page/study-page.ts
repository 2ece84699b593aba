import type { FigureFiles } from '../figures/figure-files.js';
import { htmlPage, type Section } from '../html-page.js';
import { type Content, markup } from '../markup.js';
import { drawFigure, type PanelFigure } from '../panels/panel-figure.js';
import { STUDY_STYLE } from './style.js';
import { tagged, type Tags } from './choices.js';

/** Leaves room under 5 MB for the lines that stand in for figures. */
const MOST_BYTES = 4_800_000;

export interface StudySection {
  readonly heading: string;
  readonly content?: readonly Content[];
  readonly figures?: readonly PanelFigure[];
}

const NOTHING = markup`<p class="nothing">Nothing in this section matches the choice.</p>\n`;

/** Every figure becomes a file, and is also in the page while there is room. Empty sections are left out. */
export function studyPage(
  title: string,
  opening: Content,
  choices: Content,
  sections: readonly StudySection[],
  files: FigureFiles,
): string {
  const pageWith = (place: (figure: PanelFigure) => Content): string => {
    const filled = sections.flatMap(({ heading, content = [], figures = [] }): Section[] =>
      content.length + figures.length > 0
        ? [{ heading, content: [NOTHING, content, figures.map(place)] }]
        : [],
    );
    return htmlPage(title, opening, filled, { style: STUDY_STYLE, controls: choices });
  };
  let room = MOST_BYTES - Buffer.byteLength(pageWith(() => ''));
  return pageWith((figure) => {
    const { html, svg } = drawFigure(figure);
    const path = files.keep(figure.name, svg);
    const bytes = Buffer.byteLength(html.source);
    if (bytes > room)
      return markup`<p${tagged(figure.tags)}>To keep this page small, “${figure.title}” is only in the file ${path}.</p>\n`;
    room -= bytes;
    return markup`<figure${tagged(figure.tags)}>${html}<figcaption>${path}</figcaption></figure>\n`;
  });
}

export interface Fold {
  /** Empty when there is only one, which then is not folded. */
  readonly heading: string;
  readonly tags: Tags;
  readonly content: Content;
}

/** The first is open, and the others unfold. Paper has only those that are open, and names the file with the rest. */
export function folded(folds: readonly Fold[], file: string): Content[] {
  return [
    folds.map(({ heading, tags, content }, i) =>
      heading === ''
        ? content
        : markup`<details${tagged(tags)}${i === 0 ? ' open' : ''}><summary><b>${heading}</b></summary>${content}</details>\n`,
    ),
    folds.length > 1 ? markup`<p class="on-paper">${file} has these for every cell.</p>\n` : '',
  ];
}
