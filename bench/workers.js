// Two workers beside one, on a run that takes two workers at least ten seconds.
import { median, range } from 'd3-array';
import { reportRatio, timeRun } from './measure.js';

const time = (workers, replicates) =>
  timeRun('swordfish-bias', '--workers', workers, '--replicates', replicates, '--no-report');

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
