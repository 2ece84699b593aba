// Two workers beside one, on a run that takes two workers at least ten seconds.
import { spawnSync } from 'node:child_process';
import { median, range } from 'd3-array';
import { reportRatio, timeRunUnder } from './measure.js';

const time = (workers, replicates, launcher = []) =>
  timeRunUnder(launcher, 'swordfish-bias', '--workers', workers, '--replicates', replicates, '--no-report');

const replicates = 100 * Math.ceil((12 * 15) / time(2, 1500));
const rounds = range(3).map(() => [time(1, replicates), time(2, replicates)]);
for (const [one, two] of rounds) {
  console.log(`  ${replicates} replicates a cell: ${one.toFixed(1)} s on 1 worker, ${two.toFixed(1)} s on 2`);
}
reportRatio(
  'median speed-up',
  median(rounds, ([one, two]) => one / two),
  { atLeast: 1.7 },
);

// A run with one worker also compiles, collects garbage and writes its tables on other threads, and so on a second core.
const ONE_CORE = ['taskset', '-c', '0'];
if (spawnSync(ONE_CORE[0], [...ONE_CORE.slice(1), 'true']).status === 0) {
  const confined = time(1, replicates, ONE_CORE);
  const ratio = confined / median(rounds, ([, two]) => two);
  console.log(`  1 worker held to 1 core: ${confined.toFixed(1)} s, or ${ratio.toFixed(2)} times that of 2`);
}
