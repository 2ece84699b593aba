import { markup, type Markup } from '../markup.js';
import { svgFigure, type Figure } from './svg-figure.js';

/** The figures of one page, each both drawn in the page and kept as a file. */
export class FigureFiles {
  /** Path to content. */
  readonly files: Record<string, string> = {};

  add(name: string, figure: Figure): Markup {
    const svg = svgFigure(figure);
    return markup`<figure>${svg}<figcaption>${this.keep(name, svg)}</figcaption></figure>\n`;
  }

  /** Returns the file's path, which is safe on any file system, whatever the name. */
  keep(name: string, svg: Markup): string {
    const stem = name
      .toLowerCase()
      .replace(/[^a-z0-9_]+/g, '-')
      .slice(0, 60);
    let path = `figures/${stem}.svg`;
    for (let copy = 2; path in this.files; copy++) path = `figures/${stem}-${copy}.svg`;
    this.files[path] = svg.source;
    return path;
  }
}
