// Writes what String(value) would, without making a string. The value times a power of ten is found exactly, as a sum of
// two doubles with 17 digits before the point. The answer is the roundest whole number that is nearer to it than
// to any other double. Whatever is too close to call is left to String.

/** The most bytes that a number takes. */
export const NUMBER_BYTES = 25;

const ZERO = 48;
const POINT = 46;
const MINUS = 45;
const DIGITS = 17;
/** Within these, String uses no exponent and the power of ten is itself a double. */
const LEAST = 1e-5;
const GREATEST = 1e15;
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const BIAS = 1023;
/** Half the gap between doubles, by their biased exponent. */
const HALF_GAPS = Float64Array.from({ length: 2048 }, (_, exponent) => 2 ** (exponent - BIAS - 53));
/** The four characters of each number below 10,000. */
const QUARTETS = new Uint32Array(10_000).map((_, whole) =>
  [1000, 100, 10, 1].reduce((packed, place) => 256 * packed + ZERO + (Math.floor(whole / place) % 10), 0),
);
const SPLITTER = 2 ** 27 + 1;
const DOUBT = 1e-6;

const bits = new DataView(new ArrayBuffer(8));
const digits = new Uint8Array(DIGITS);
const digitView = new DataView(digits.buffer);

/** Returns where the text ends. */
export function writeNumber(target: Uint8Array, start: number, value: number): number {
  const size = Math.abs(value);
  const scale = size >= LEAST && size < GREATEST ? findDigits(size) : 0;
  let end = start;
  if (scale === 0) {
    const text = String(value);
    for (let i = 0; i < text.length; i++) target[end++] = text.charCodeAt(i);
    return end;
  }
  const beforePoint = DIGITS - scale;
  let count = DIGITS;
  while (count > beforePoint && digits[count - 1] === ZERO) count--;
  if (value < 0) target[end++] = MINUS;
  if (beforePoint <= 0) target[end++] = ZERO;
  for (let i = 0; i < beforePoint; i++) target[end++] = digits[i];
  if (count > beforePoint) target[end++] = POINT;
  for (let i = beforePoint; i < count; i++) target[end++] = i < 0 ? ZERO : digits[i];
  return end;
}

/** Fills `digits` with size x 10^scale and returns the scale, or 0 if in doubt. */
function findDigits(size: number): number {
  bits.setFloat64(0, size);
  const top = bits.getInt32(0);
  // Below a power of two the doubles are closer together than above it.
  if ((top & 0xfffff) === 0 && bits.getInt32(4) === 0) return 0;
  const exponent = top >> 20;
  let scale = DIGITS - 1 - Math.floor((exponent - BIAS) * (Math.LN2 * Math.LOG10E));
  if (size * POWERS[scale] >= 1e17) scale--;
  const power = POWERS[scale];
  const product = size * power;
  // One less, so that what is left over is positive.
  const high = ((product * 1e-8) | 0) - 1;
  const exact = product - high * 1e8 + productError(size, power, product);
  const reach = HALF_GAPS[exponent] * power;

  // The reach is from 0.55 to 11.2, so it holds a whole number, and at most one multiple of 100.
  const hundred = 100 * ((exact * 0.01 + 0.5) | 0);
  const ten = 10 * ((exact * 0.1 + 0.5) | 0);
  const one = (exact + 0.5) | 0;
  const toHundred = Math.abs(hundred - exact);
  const toTen = Math.abs(ten - exact);
  if (isClose(toHundred, reach) || isClose(toTen, reach) || isClose(toTen, 5)) return 0;
  if (isClose(Math.abs(one - exact), 0.5)) return 0;
  const low = toHundred < reach ? hundred : toTen < reach ? ten : one;

  const carry = (low / 1e8) | 0;
  const first = ((high + carry) / 1e8) | 0;
  if (first < 1 || first > 9) return 0;
  digits[0] = ZERO + first;
  fillEight(1, high + carry - first * 1e8);
  fillEight(9, low - carry * 1e8);
  return scale;
}

function isClose(left: number, right: number): boolean {
  return Math.abs(left - right) < DOUBT;
}

/** What rounding took from left x right, by Dekker's method. */
function productError(left: number, right: number, product: number): number {
  const leftHigh = SPLITTER * left - (SPLITTER * left - left);
  const rightHigh = SPLITTER * right - (SPLITTER * right - right);
  const leftLow = left - leftHigh;
  const rightLow = right - rightHigh;
  return leftHigh * rightHigh - product + leftHigh * rightLow + leftLow * rightHigh + leftLow * rightLow;
}

function fillEight(start: number, whole: number): void {
  const upper = (whole / 10_000) | 0;
  digitView.setUint32(start, QUARTETS[upper]);
  digitView.setUint32(start + 4, QUARTETS[whole - 10_000 * upper]);
}
