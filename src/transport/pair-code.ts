// Just enough WebAssembly to do arithmetic on two doubles at once, which JavaScript has no way to ask for.
// The numbers are those of the binary format in the WebAssembly 2.0 specification.

/** Instructions. An expression leaves its value on the stack, so expressions nest as function calls. */
export type Code = readonly number[];

const [INTEGER, PAIR] = [0x7f, 0x7b];

const onPairs =
  (opcode: number) =>
  (...operands: Code[]): Code => [...operands.flat(), 0xfd, ...unsigned(opcode)];

export const add = onPairs(240);
export const subtract = onPairs(241);
export const multiply = onPairs(242);
export const divide = onPairs(243);
export const smaller = onPairs(246);
export const larger = onPairs(247);
export const isAbove = onPairs(74);
export const isAtLeast = onPairs(76);
/** (condition, value): zero where the condition fails. */
export const onlyIf = onPairs(78);

export function choose(condition: Code, ifSo: Code, ifNot: Code): Code {
  return onPairs(82)(ifSo, ifNot, condition);
}

export function constant(value: number): Code {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setFloat64(0, value, true);
  return onPairs(20)([0x44, ...bytes]);
}

/** The second of one pair with the first of the next. */
export function straddle(earlier: Code, later: Code): Code {
  return [...onPairs(13)(earlier, later), ...Array.from({ length: 16 }, (_, byte) => 8 + byte)];
}

/** Addresses are in bytes, and `ahead` is in doubles. */
export function load(address: Code, ahead = 0): Code {
  return [...onPairs(0)(address), 3, ...unsigned(8 * ahead)];
}

/** One double as both halves of a pair. */
export function loadTwice(address: Code, ahead: number): Code {
  return [...onPairs(10)(address), 3, ...unsigned(8 * ahead)];
}

export function store(address: Code, value: Code): Code {
  return [...onPairs(11)(address, value), 3, 0];
}

export function offset(address: Code, bytes: Code): Code {
  return [...address, ...bytes, 0x6a];
}

/** Variables are numbered from 0: the arguments, then the integers, then the pairs. All but arguments start at zero. */
export function* variables(): Generator<Code, never> {
  for (let index = 0; ; index++) yield [0x20, index];
}

export function assign([, index]: Code, value: Code): Code {
  return [...value, 0x21, index];
}

/** do { body; at += 16 } while (at < end) */
export function forEachPair(at: Code, end: Code, body: readonly Code[]): Code {
  return [
    0x03,
    0x40,
    ...body.flat(),
    ...assign(at, offset(at, [0x41, 16])),
    ...at,
    ...end,
    0x49,
    0x0d,
    0,
    0x0b,
  ];
}

/** A function of integer arguments that works on the given memory and returns nothing. */
export function compile(
  memory: WebAssembly.Memory,
  counts: Readonly<Record<'arguments' | 'integers' | 'pairs', number>>,
  body: readonly Code[],
): (...integers: number[]) => void {
  const sized = (bytes: Code): Code => [...unsigned(bytes.length), ...bytes];
  const section = (id: number, ...entry: Code[]): Code => [id, ...sized([1, ...entry.flat()])];
  const name = (text: string): Code => sized([...new TextEncoder().encode(text)]);
  const bytes = [
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0], // header
    section(1, [0x60], sized(new Array<number>(counts.arguments).fill(INTEGER)), [0]), // signature
    section(2, name('host'), name('memory'), [2, 0, 0]), // import
    section(3, [0]), // function
    section(7, name('run'), [0, 0]), // export
    section(10, sized([2, counts.integers, INTEGER, counts.pairs, PAIR, ...body.flat(), 0x0b])), // code
  ];
  const module = new WebAssembly.Module(Uint8Array.from(bytes.flat()));
  return new WebAssembly.Instance(module, { host: { memory } }).exports.run as () => void;
}

/** Seven bits to a byte, lowest first. */
function unsigned(value: number): Code {
  return value < 128 ? [value] : [128 + (value % 128), ...unsigned(value >> 7)];
}
