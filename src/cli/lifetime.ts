import { Console } from 'node:console';
import { isatty } from 'node:tty';

/** Node resets the signal that `nohup` ignores. Work with no terminal on any stream has none to end with. */
export function outliveHangUp(): void {
  if (![0, 1, 2].some(isatty)) process.on('SIGHUP', () => undefined);
}

/** Only users' modules use the console, and one may do so from a timer, outside any call. */
export function keepConsoleFromResults(): void {
  globalThis.console = Object.assign(new Console(process.stderr), { Console });
}

/** Once the output is written, whatever timers or connections a module has left open. */
export async function exitWhenFlushed(): Promise<never> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
    // A stream tells of a failed write a moment later.
    await new Promise((resolve) => setImmediate(resolve));
  }
  process.exit();
}
