// The positional text files of older assessment programs.
import { InputError } from '../../settings/input-error.js';
import { quote, shortened } from '../../settings/short-text.js';
import { type CellKind, isNumber } from '../cells.js';
import { plainNumber } from './notation.js';

export interface Line {
  readonly file: string;
  readonly line: number;
  readonly text: string;
  readonly words: readonly string[];
  /** Whether the setting `decimal` applies to it. */
  readonly heedsDecimal?: boolean;
}

/** The lines that hold anything, once `strip` has taken out their comments. */
export function linesOf(text: string, file: string, strip = (line: string): string => line): Line[] {
  return text.split('\n').flatMap((written, position) => {
    const kept = strip(written).trim();
    return kept === '' ? [] : { file, line: position + 1, text: kept, words: kept.split(/\s+/) };
  });
}

export function lineError({ file, line }: Line, reason: string): InputError {
  return new InputError(`${file}, line ${line}: ${reason}`);
}

/** Hands out lines in order, and says what was expected if they run out. */
export class LineReader {
  private position = 0;

  constructor(
    readonly file: string,
    private readonly lines: readonly Line[],
  ) {}

  peek(): Line | undefined {
    return this.lines.at(this.position);
  }

  /** The lines that were not handed out. */
  rest(): readonly Line[] {
    return this.lines.slice(this.position);
  }

  next(expected: string): Line {
    const line = this.lines.at(this.position++);
    if (line) return line;
    throw new InputError(
      `${this.file}: ends after line ${this.lines.at(-1)?.line ?? 1}; expected ${expected}.`,
    );
  }
}

/** Fortran writes an exponent with d as well as e. */
export const REAL: CellKind<number> = {
  expected: 'a number',
  parse(text) {
    const plain = text.replace(/d/i, 'e');
    return isNumber(plain) && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
  },
};

export function wordAt<Value>(line: Line, position: number, kind: CellKind<Value>, role: string): Value {
  const word = line.words.at(position);
  const value = word === undefined ? undefined : kind.parse(word);
  if (value !== undefined) return value;
  const hint = line.heedsDecimal ? commaHint(word ?? '') : '';
  throw lineError(
    line,
    `expected ${role} (${kind.expected}), got ${word === undefined ? 'nothing' : quote(word)}.${hint}`,
  );
}

function commaHint(word: string): string {
  if (!word.includes(',')) return '';
  return (['point', 'comma'] as const)
    .flatMap((mark) => {
      const plain = plainNumber(word, mark);
      return plain === undefined ? [] : ` If it means ${shortened(plain)}, add --set decimal=${mark}.`;
    })
    .join('');
}

/** An observation, or null for a negative number, NA or one of the user's codes. */
export function observationAt(
  line: Line,
  position: number,
  role: string,
  isCode: (text: string) => boolean,
): number | null {
  const word = line.words.at(position);
  if (word !== undefined && (word === 'NA' || isCode(word))) return null;
  const value = wordAt(line, position, REAL, role);
  return value < 0 ? null : Math.abs(value);
}
