import { expect, it, vi } from 'vitest';
import { printError, printNotices } from '../../src/cli/output.js';

function linesOf(print) {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  print();
  return write.mock.calls.map(([line]) => line);
}

it('counts a repeated notice', () => {
  expect(linesOf(() => printNotices(['a', 'b', 'a']))).toEqual(['notice: a (2 times)\n', 'notice: b\n']);
});

it('cuts a long error, and keeps its first and last lines', () => {
  const problems = Array.from({ length: 500 }, (_, line) => `line ${line}: ${'x'.repeat(5000)}`);
  const lines = linesOf(() => printError([...problems, 'Do this.'].join('\n')));
  expect(lines).toHaveLength(21);
  expect(lines[0]).toMatch(/^error: line 0: x{900,1000}\.\.\.\n$/);
  expect(lines.slice(-2)).toEqual(['error: ... and 481 more lines\n', 'error: Do this.\n']);
});
