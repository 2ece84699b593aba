// A spreadsheet runs a cell that starts with = + - or @, but shows one that starts with an apostrophe as text.

const FORMULA = /^'*(\s*[=+\-@＝＋－＠]|[\t\r])/;
const SIGNED_NUMBER = /^[+-](\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Text that only looks guarded gets an apostrophe too, so that `unguarded` undoes this exactly. */
export function guarded(text: string): string {
  return FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text;
}

export function unguarded(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
