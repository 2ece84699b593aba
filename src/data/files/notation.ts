export type DecimalMark = 'point' | 'comma';

function notation(decimal: string, thousands: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${thousands}'’ \u00a0\u202f\u2009])\d{3}(?:\1\d{3})*`;
  const plain = String.raw`(?:\d+(?:[${decimal}]\d*)?|[${decimal}]\d+)(?:e[+-]?\d+)?`;
  return new RegExp(String.raw`^[+-]?(?:${plain}|${grouped}(?:[${decimal}]\d*)?)$`, 'i');
}

const NOTATIONS = { point: notation('.', ','), comma: notation(',', '.') };

/** The number as JavaScript writes it, or undefined if it is not one with this decimal mark. */
export function plainNumber(text: string, mark: DecimalMark): string | undefined {
  const trimmed = text.trim().replace('−', '-');
  if (!NOTATIONS[mark].test(trimmed)) return undefined;
  return mark === 'point'
    ? trimmed.replace(/[^\d.e+-]/gi, '')
    : trimmed.replace(/[^\d,e+-]/gi, '').replace(',', '.');
}

export function looksNumeric(text: string): boolean {
  return (plainNumber(text, 'point') ?? plainNumber(text, 'comma')) !== undefined;
}

/** The only decimal mark with which this is a number, if just one will do. */
export function markShownBy(text: string): DecimalMark | undefined {
  if (!/[.,]/.test(text)) return undefined;
  const [point, comma] = [plainNumber(text, 'point'), plainNumber(text, 'comma')];
  if (point === undefined) return comma === undefined ? undefined : 'comma';
  return comma === undefined ? 'point' : undefined;
}

/** Like 1,234 or 1.234, which differ a thousandfold between the marks. */
export function isAmbiguous(text: string): boolean {
  return /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text.trim());
}
