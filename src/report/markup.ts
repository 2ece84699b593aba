import { oneLine } from './plain-text.js';

/** HTML or SVG that is ready to write. Any plain string is text, and is escaped. */
export interface Markup {
  readonly source: string;
}

export type Content = string | number | Markup | readonly Content[];

/** A template tag that escapes every value but other markup. */
export function markup(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return { source: parts.reduce((source, part, i) => source + render(values[i - 1]) + part) };
}

function render(content: Content): string {
  if (typeof content === 'number') return String(content);
  if (typeof content === 'string') {
    const text = content.split('\n').map(oneLine).join('\n');
    return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  }
  return 'source' in content ? content.source : content.map(render).join('');
}
