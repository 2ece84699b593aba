// The cost per fit of a whole study on one worker, beside TMB's time for the fit and its errors alone.
import { join } from 'node:path';
import { groups, mean, median, range } from 'd3-array';
import { fit, simulate } from '../dist/index.js';
import { loadStudy } from '../dist/scenarios/load-study.js';
import { hasPeer, peerFits, reportRatio, scratch, timeRun } from './measure.js';

const STUDY = 'swordfish-bias';
const SAMPLED_REPLICATES = 8;

if (hasPeer()) {
  const { cells, replicates } = loadStudy(STUDY);
  const cases = cells.flatMap(({ number: scenario }) =>
    range(1, SAMPLED_REPLICATES + 1).flatMap((replicate) => {
      const folder = join(scratch, `data-${scenario}-${replicate}`);
      const { estimators } = simulate(STUDY, { scenario, replicate, out: folder });
      return estimators.map(({ type, file, settings }) => ({
        type,
        folder,
        settings,
        file: join(folder, file),
      }));
    }),
  );
  const pairs = groups(cases, ({ settings }) => JSON.stringify(settings)).flatMap(([, alike]) => {
    const [{ type, file, settings }] = alike;
    const folders = alike.map(({ folder }) => folder);
    // R compiles its own functions during the first two fits, so those are run twice and counted once.
    const theirs = peerFits(type, file, [...folders.slice(0, 2), ...folders]).slice(2);
    return folders.map((folder, index) => ({ ours: fit(type, folder, { settings }), theirs: theirs[index] }));
  });
  const peerTimes = pairs.map(({ theirs }) => 1000 * (theirs.seconds.fit + theirs.seconds.se));
  const worse = pairs.filter(
    ({ ours, theirs }) => ours.status === 'converged' && ours.objective > theirs.objective + 0.002,
  );
  const fits = (pairs.length / SAMPLED_REPLICATES) * replicates;
  const whole = (1000 * median(range(3), () => timeRun(STUDY, '--workers', 1))) / fits;
  console.log(
    `  TMB, ${pairs.length} fits with errors: mean ${mean(peerTimes).toFixed(2)} ms, median ${median(peerTimes).toFixed(2)} ms`,
  );
  console.log(
    `  seatrial, ${fits} fits, all told: ${whole.toFixed(3)} ms each, start-up, tables and report included`,
  );
  console.log(`  converged fits at a worse optimum than TMB's: ${worse.length}`);
  reportRatio("TMB's mean over seatrial", mean(peerTimes) / whole, { atLeast: 5 });
}
