// The F-deviations model beside TMB: six seasons and 87 parameters, from cold starts to the same optimum.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { max, mean, min, range } from 'd3-array';
import { randomNormal } from 'd3-random';
import { readDataSet } from '../dist/data/read-data-set.js';
import { depletion } from '../dist/estimators/depletion/index.js';
import { randomStreams } from '../dist/numerics/random-streams.js';
import { hasPeer, peerFits, reportRatio, scratch } from './measure.js';

const [DATA_SETS, SEASONS, ROUNDS] = [6, 6, 3];
/** Fits timed together, so that a busy machine interrupts them as often as it does one of TMB's. */
const BATCH = 50;
const PATTERN = [0.02, 0.02, 0.05, 0.2, 0.55, 0.9, 1.2, 1.1, 0.8, 0.4, 0.1, 0.05];
const SETTINGS = {
  model: 'f-deviations',
  naturalMortality: 1,
  firstMonth: 7,
  window: [10, 4],
  // R reads a list that mixes whole and fractional numbers as no vector, so none is whole.
  meanMass: range(1, 13).map((month) => 0.51 + 10 * (month / 12) ** 2),
};

function writeDataSet(replicate) {
  const normal = randomNormal.source(randomStreams(1, replicate)('depletion'))();
  const error = (sd) => Math.exp(sd * normal());
  const [catches, index] = [['year,month,catch,unit'], ['year,month,value']];
  for (const season of range(2008, 2008 + SEASONS)) {
    let numbers = 1e7 * error(0.4);
    const level = 0.45 * error(0.25);
    PATTERN.forEach((share, step) => {
      const date = `${step < 6 ? season : season + 1},${((step + 6) % 12) + 1}`;
      const f = level * share * error(0.2);
      const z = f + SETTINGS.naturalMortality / 12;
      const caught = (f / z) * numbers * (1 - Math.exp(-z)) * SETTINGS.meanMass[step];
      catches.push(`${date},${caught * error(0.05)},kg`);
      index.push(`${date},${1e-6 * numbers * error(0.2)}`);
      numbers *= Math.exp(-z);
    });
  }
  const folder = join(scratch, `depletion-${replicate}`);
  mkdirSync(folder);
  writeFileSync(join(folder, 'catch.csv'), `${catches.join('\n')}\n`);
  writeFileSync(join(folder, 'index.csv'), `${index.join('\n')}\n`);
  return folder;
}

/** Milliseconds a fit, from the records to the assessment: the mean over data sets of each one's best round. */
function timeFits(fit, dataSets) {
  const rounds = range(ROUNDS).map(() =>
    dataSets.map((data) => {
      const began = performance.now();
      for (let repeat = 0; repeat < BATCH; repeat++) fit(data);
      return (performance.now() - began) / BATCH;
    }),
  );
  return mean(dataSets, (_, set) => min(rounds, (round) => round[set]));
}

if (hasPeer()) {
  const folders = range(1, DATA_SETS + 1).map(writeDataSet);
  const settingsFile = join(scratch, 'f-deviations.yaml');
  writeFileSync(settingsFile, `${JSON.stringify(SETTINGS)}\n`);
  const theirs = peerFits(
    'depletion',
    settingsFile,
    range(ROUNDS).flatMap(() => folders),
  );
  const peerTime = (seconds) =>
    1000 *
    mean(folders, (_, set) =>
      min(range(ROUNDS), (round) => seconds(theirs[round * DATA_SETS + set].seconds)),
    );

  const settings = depletion.settings.parse(SETTINGS);
  const dataSets = folders.map((folder) => readDataSet(folder).data);
  const fitting = (standardErrors) => (data) =>
    depletion.fit(data, settings, { standardErrors, residuals: false });
  const ours = dataSets.map(fitting(true));
  const gap = max(ours, ({ objective }, set) => Math.abs(objective - theirs[set].objective));
  if (!(gap < 0.002) || ours.some(({ status }) => status !== 'converged'))
    throw new Error(`The fits do not reach the same optimum: objectives differ by up to ${gap}.`);
  console.log(`  ${DATA_SETS} data sets, best round of each; objectives agree to ${gap.toExponential(0)}`);

  for (const [label, standardErrors] of [
    ['without errors', false],
    ['with errors', true],
  ]) {
    const tmb = peerTime(({ fit, se }) => (standardErrors ? fit + se : fit));
    const seatrial = timeFits(fitting(standardErrors), dataSets);
    console.log(`  ${label}: TMB ${tmb.toFixed(1)} ms, seatrial ${seatrial.toFixed(2)} ms`);
    reportRatio(`TMB over seatrial, ${label}`, tmb / seatrial, { atLeast: 10 });
  }
}
