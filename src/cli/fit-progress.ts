const [TERMINAL_PAUSE, LOG_PAUSE] = [3000, 10_000];

/** Writes one of a long fit's lines to standard error every few seconds, and nothing during a short one. */
export function fitProgress(): (line: string) => void {
  const pause = process.stderr.isTTY ? TERMINAL_PAUSE : LOG_PAUSE;
  let last = performance.now();
  return (line) => {
    if (performance.now() - last < pause) return;
    last = performance.now();
    process.stderr.write(`fitting: ${line}\n`);
  };
}
