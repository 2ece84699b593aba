import { markup, type Content, type Markup } from './markup.js';
import { tagged, type Tags } from './page/choices.js';
import { isNumberColumn } from './text-table.js';

export interface RowGroup {
  /** Empty for none. */
  readonly heading: string;
  readonly rows: readonly (readonly string[])[];
  readonly tags?: Tags;
  readonly rowTags?: readonly Tags[];
}

/** A name above several columns. Empty for none. */
export interface ColumnSpan {
  readonly name: string;
  readonly columns: number;
}

export function htmlTable(header: readonly string[], rows: readonly (readonly string[])[]): Markup {
  return groupedHtmlTable(header, [{ heading: '', rows }], []);
}

export function groupedHtmlTable(
  header: readonly string[],
  groups: readonly RowGroup[],
  spans: readonly ColumnSpan[],
): Markup {
  const allRows = groups.flatMap((group) => group.rows);
  const alignment = header.map((_, column) =>
    isNumberColumn(allRows, column) ? markup` class="number"` : '',
  );
  const line = (cells: Content, tags?: Tags): Markup => markup`<tr${tagged(tags)}>${cells}</tr>\n`;
  const spanCells = spans.map(
    ({ name, columns }) => markup`<th colspan="${columns}"${name && markup` class="span"`}>${name}</th>`,
  );
  const head = [
    spans.length > 0 ? line(spanCells) : '',
    line(header.map((name, column) => markup`<th${alignment[column]}>${name}</th>`)),
  ];
  const bodies = groups.map(({ heading, rows, tags, rowTags }) => {
    const title = heading && line(markup`<th colspan="${header.length}" scope="rowgroup">${heading}</th>`);
    const lines = rows.map((row, i) =>
      line(
        row.map((text, column) => markup`<td${alignment[column]}>${text}</td>`),
        rowTags?.[i],
      ),
    );
    return markup`<tbody${tagged(tags)}>${title}${lines}</tbody>`;
  });
  return markup`<div class="table"><table><thead>${head}</thead>${bodies}</table></div>\n`;
}
