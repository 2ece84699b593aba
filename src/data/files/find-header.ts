/** Title rows beyond this many hide the header. */
export const HEADER_SEARCH_ROWS = 200;

export function yearColumnOf(cells: readonly string[]): number {
  return cells.findIndex((cell) => /^year( ?[([].{1,30}[)\]])?$/i.test(cell.trim()));
}

export function looksLikeYear(cell: string | undefined): boolean {
  return /^\d{1,4}([.,]0+)?$/.test(cell?.trim() ?? '');
}

/**
 * The position of the header: the last row with a cell "year" before the first year below one. A title may hold
 * that word too. `isCertain` is false if no year follows.
 */
export function findHeader(
  rows: readonly (readonly string[])[],
): { position: number; isCertain: boolean } | undefined {
  let position: number | undefined;
  for (const [at, cells] of rows.entries()) {
    if (position !== undefined && hasYearBelow(rows[position], cells)) return { position, isCertain: true };
    if (yearColumnOf(cells) >= 0) position = at;
  }
  return position === undefined ? undefined : { position, isCertain: false };
}

function hasYearBelow(header: readonly string[], cells: readonly string[]): boolean {
  const column = yearColumnOf(header);
  // R leaves out the header of its row names.
  const shift = cells.length === header.length + 1 && yearColumnOf(cells) < 0 ? 1 : 0;
  return looksLikeYear(cells[column]) || looksLikeYear(cells[column + shift]);
}
