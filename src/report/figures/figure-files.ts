import { markup, type Markup } from '../markup.js';
import { svgFigure, type Figure } from './svg-figure.js';

/** The figures of one page, each both drawn in the page and kept as a file. */
export class FigureFiles {
  /** Path to content. */
  readonly files: Record<string, string> = {};

  /** The path is safe on any file system, whatever the name. */
  add(name: string, figure: Figure): Markup {
    const stem = name
      .toLowerCase()
      .replace(/[^a-z0-9_]+/g, '-')
      .slice(0, 60);
    let path = `figures/${stem}.svg`;
    for (let copy = 2; path in this.files; copy++) path = `figures/${stem}-${copy}.svg`;
    const svg = svgFigure(figure);
    this.files[path] = svg.source;
    return markup`<figure>${svg}<figcaption>${path}</figcaption></figure>\n`;
  }
}
