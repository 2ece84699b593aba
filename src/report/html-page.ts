import { markup, type Content, type Markup } from './markup.js';

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1040px; margin: 2em auto; padding: 0 1em; }
h1 { margin-bottom: 0.2em; }
h2 { margin-top: 1.8em; border-bottom: 1px solid #ccc; break-after: avoid; }
p, li { max-width: 52em; overflow-wrap: anywhere; }
a { color: #0060a0; }
nav a { margin-right: 1em; display: inline-block; }
.table { overflow-x: auto; margin: 1em 0; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 8px; text-align: left; vertical-align: top; }
thead tr:last-child, .span { border-bottom: 1px solid #555; }
tbody th { background: #eef1f4; font-weight: 600; }
tbody { break-inside: avoid; }
.span { text-align: center; border-left: 12px solid #fff; }
td:not(:last-child) { white-space: nowrap; }
.number { text-align: right; white-space: nowrap; }
.warning { border-left: 4px solid #d55e00; background: #fdf3ec; padding: 0.5em 0.8em; }
figure { margin: 2em 0; break-inside: avoid; }
figure svg { max-width: 100%; height: auto; }
figcaption { font-size: 13px; }
pre { background: #f4f4f4; padding: 0.8em; overflow-x: auto; }
@media print { nav, figcaption { display: none; } }
`;

export interface Section {
  readonly heading: string;
  readonly content: Content;
}

interface Additions {
  readonly style?: string;
  /** Placed above the sections. */
  readonly controls?: Content;
}

/** A whole page that loads nothing from elsewhere. */
export function htmlPage(
  title: string,
  opening: Content,
  sections: readonly Section[],
  { style = '', controls = '' }: Additions = {},
): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${{ source: STYLE + style }}</style>
</head>
<body>
<h1>${title}</h1>
${opening}
<nav>${sections.map(({ heading }, i) => markup`<a href="#section-${i + 1}">${heading}</a>`)}</nav>
${controls}
${sections.map(({ heading, content }, i) => markup`<section id="section-${i + 1}"><h2>${heading}</h2>\n${content}</section>\n`)}
</body>
</html>
`.source;
}

export function paragraphs(...texts: readonly string[]): Markup[] {
  return texts.map((text) => markup`<p>${text}</p>\n`);
}
