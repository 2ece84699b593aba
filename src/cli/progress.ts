import { SingleBar } from 'cli-progress';
import type { Progress } from '../harness/run-replicates.js';
import { printNotices } from './output.js';

/** A bar with the time left on a terminal, and elsewhere a plain line every ten seconds. */
export function progressDisplay(): { update: (progress: Progress) => void; stop: () => void } {
  const isTerminal = process.stderr.isTTY;
  const bar = new SingleBar({
    stream: process.stderr,
    format: `${isTerminal ? '[{bar}] ' : ''}{value}/{total} replicates, {duration_formatted} gone{left}`,
    barsize: 30,
    noTTYOutput: true,
    notTTYSchedule: 10_000,
    linewrap: true,
  });
  // Timed from the first result, since starting the workers says nothing of the pace.
  let first: { done: number; time: number } | undefined;
  let hasStarted = false;
  return {
    update({ done, total, reused }) {
      if (!hasStarted) {
        hasStarted = true;
        if (reused > 0) printNotices([`the folder holds ${reused} of these ${total} replicates already.`]);
        bar.start(total, done, { left: '' });
        return;
      }
      bar.setTotal(total);
      first ??= { done, time: performance.now() };
      const seconds = ((performance.now() - first.time) * (total - done)) / (done - first.done) / 1000;
      bar.update(done, {
        left: done > first.done && done < total ? `, about ${duration(seconds)} left` : '',
      });
    },
    stop() {
      bar.stop();
    },
  };
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)}s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)}m` : `${(seconds / 3600).toFixed(1)}h`;
}
