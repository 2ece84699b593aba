// A closed-loop replicate of bluefin with ten CATCH'EM assessments, beside one TMB fit; and memory by replicates.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, min, range } from 'd3-array';
import { stringify } from 'yaml';
import { dataSetFiles } from '../dist/data/write-data-set.js';
import { catchem } from '../dist/estimators/catchem/index.js';
import { writeFiles } from '../dist/harness/output-folder.js';
import { replicateRunner } from '../dist/harness/replicate.js';
import { loadStudy } from '../dist/scenarios/load-study.js';
import { bluefinStudy, eachOf, WRITTEN } from './bluefin.js';
import { COMMAND, execute, hasPeer, peerFits, reportRatio, scratch } from './measure.js';

const [REPLICATES, PEER_ROUNDS, OWN_ROUNDS] = [2, 2, 4];
const [ASSESSMENTS, INTERVAL] = [10, 3];
const FEW_REPLICATES = 12;

const STUDY = {
  ...bluefinStudy(1994 + ASSESSMENTS * INTERVAL),
  estimators: {
    // The peer joins no ages.
    catchem: {
      ...WRITTEN,
      fleets: eachOf(WRITTEN.fleets, (name) => ({ ...WRITTEN.fleets[name], flatFrom: 'none' })),
    },
  },
  management: {
    years: ASSESSMENTS * INTERVAL,
    interval: INTERVAL,
    procedures: { assessed: { estimator: 'catchem', rule: { type: 'hockey-stick', target: 0.8 } } },
  },
};

function yamlFile(name, content) {
  const file = join(scratch, name);
  writeFileSync(file, stringify(content, { aliasDuplicateObjects: false }));
  return file;
}

/** Runs a replicate, and keeps its last fit's data and objective. */
function lastAssessment(run, replicate) {
  const { fit } = catchem;
  let last;
  catchem.fit = (data, ...rest) => {
    const assessment = fit(data, ...rest);
    last = { data, objective: assessment.objective };
    return assessment;
  };
  const [{ decisions }] = run(replicate).closedLoop.projections;
  catchem.fit = fit;
  if (decisions.filter(({ fallback }) => !fallback).length !== ASSESSMENTS)
    throw new Error(`replicate ${replicate} did not make ${ASSESSMENTS} good assessments`);
  return last;
}

function compareWithPeer() {
  const { cells, seed } = loadStudy(STUDY);
  const run = replicateRunner(cells[0].settings, seed);
  const ours = range(REPLICATES).map((i) => lastAssessment(run, i + 1));
  const folders = ours.map(({ data }, i) => {
    const folder = join(scratch, `closed-loop-${i}`);
    writeFiles(folder, dataSetFiles(data), { force: true });
    return folder;
  });
  const theirs = peerFits(
    'catchem',
    yamlFile('peer.yaml', WRITTEN),
    range(PEER_ROUNDS).flatMap(() => folders),
  );
  ours.forEach(({ objective }, i) => {
    if (!(Math.abs(objective - theirs[i].objective) < 0.002))
      throw new Error(`the last fit's objective is ${objective}, but TMB's is ${theirs[i].objective}`);
  });
  const bestOf = (rounds, secondsOf) =>
    1000 * mean(range(REPLICATES), (i) => min(range(rounds), (round) => secondsOf(i, round)));
  const peer = bestOf(PEER_ROUNDS, (i, round) => {
    const { seconds } = theirs[round * REPLICATES + i];
    return seconds.fit + seconds.se;
  });
  const own = bestOf(OWN_ROUNDS, (i) => {
    const began = performance.now();
    run(i + 1);
    return (performance.now() - began) / 1000;
  });
  console.log(
    `  TMB: ${peer.toFixed(0)} ms for the last fit, of ${theirs[0].parameters} parameters, with errors`,
  );
  console.log(`  seatrial: ${own.toFixed(0)} ms for a replicate with ${ASSESSMENTS} assessments`);
  reportRatio('A replicate over one TMB fit', own / peer, { atMost: 1 });
}

/** In MB, of a whole `seatrial run` with its workers and report. */
function peakMemory(study, replicates) {
  const out = join(scratch, `memory-${replicates}`);
  const probe = new URL('peak-memory.js', import.meta.url).href;
  const printed = execute(process.execPath, [
    '--import',
    probe,
    COMMAND,
    'run',
    study,
    '--out',
    out,
    '--workers',
    '2',
    '--replicates',
    String(replicates),
  ]);
  return Number(printed.trim().split('\n').at(-1)) / 1024;
}

if (hasPeer()) compareWithPeer();
const study = yamlFile('closed-loop.yaml', STUDY);
const [few, many] = [1, 10].map((times) => peakMemory(study, times * FEW_REPLICATES));
console.log(
  `  peak memory: ${few.toFixed(0)} MB for ${FEW_REPLICATES} replicates, ${many.toFixed(0)} MB for ten times as many`,
);
reportRatio('Peak memory at ten times the replicates', many / few, { atMost: 1.5 });
