// CATCH'EM beside TMB, from cold starts, on simulated bluefin data: 35 years, 10 ages, 7 fleets and 6 indices.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { max, mean, min, range } from 'd3-array';
import { stringify } from 'yaml';
import { catchem } from '../dist/estimators/catchem/index.js';
import { simulate } from '../dist/index.js';
import { bluefinStudy, eachOf, WRITTEN } from './bluefin.js';
import { hasPeer, peerFits, reportRatio, scratch } from './measure.js';

const DATA_SETS = 5;
const [PEER_ROUNDS, OWN_ROUNDS] = [3, 25];
const STUDY = bluefinStudy(1994);

/** The mean over the actions of each one's best time, in ms. */
function bestTime(actions) {
  const rounds = range(OWN_ROUNDS).map(() =>
    actions.map((action) => {
      const began = performance.now();
      action();
      return performance.now() - began;
    }),
  );
  return mean(actions, (_, i) => min(rounds, (times) => times[i]));
}

if (hasPeer()) {
  const folders = range(DATA_SETS).map((i) => join(scratch, `catchem-${i}`));
  const dataSets = folders.map((out, i) => simulate(STUDY, { replicate: i + 1, out }).data);
  const file = join(scratch, 'catchem.yaml');
  writeFileSync(file, stringify(WRITTEN, { aliasDuplicateObjects: false }));
  const settings = catchem.settings.parse(WRITTEN);
  const fit = (data, options) =>
    catchem.fit(data, settings, { standardErrors: false, residuals: false, ...options });

  // R compiles its own functions during the first fits, which the best of the rounds leaves out.
  const theirs = peerFits(
    'catchem',
    file,
    range(PEER_ROUNDS).flatMap(() => folders),
  );
  const peerTime = (part) =>
    1000 *
    mean(folders, (_, i) => min(range(PEER_ROUNDS), (round) => theirs[round * DATA_SETS + i].seconds[part]));
  const [peerBare, peerFull] = [peerTime('fit'), peerTime('fit') + peerTime('se')];

  const ours = dataSets.map((data) => fit(data));
  const gap = max(ours, ({ objective }, i) => Math.abs(objective - theirs[i].objective));
  if (!(gap < 0.002) || ours.some(({ status }) => status !== 'converged'))
    throw new Error(`CATCH'EM and TMB did not reach the same optimum: the objectives differ by up to ${gap}`);
  const bare = bestTime(dataSets.map((data) => () => fit(data)));
  const full = bestTime(dataSets.map((data) => () => fit(data, { standardErrors: true })));
  const warm = bestTime(
    dataSets.map((data) => {
      const earlier = eachOf(data, (table) => data[table].filter(({ year }) => year <= 1991));
      const search = { start: fit(earlier, { state: true }).parameters };
      return () => fit(data, { search, state: true });
    }),
  );

  const ms = (time) => `${time.toFixed(1)} ms`;
  console.log(
    `  ${DATA_SETS} data sets of ${theirs[0].parameters} parameters; objectives agree to ${gap.toExponential(0)}`,
  );
  console.log(`  TMB: ${ms(peerBare)} a fit, ${ms(peerFull)} with errors`);
  console.log(
    `  seatrial: ${ms(bare)} a fit, ${ms(full)} with errors, ${ms(warm)} from the fit of three years before`,
  );
  reportRatio('TMB over seatrial, without errors', peerBare / bare, { atLeast: 8 });
  reportRatio('TMB over seatrial, with errors', peerFull / full, { atLeast: 4 });
  reportRatio('Ten warm refits over one TMB fit with errors', (10 * warm) / peerFull, { atMost: 1 });
}
