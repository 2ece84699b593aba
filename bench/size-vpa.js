// A size VPA of 25 years x 21 ages x 26 classes: the cost of a fit, and of a gradient beside the objective.
import { min, range } from 'd3-array';
import { cohortsOf } from '../dist/estimators/size-vpa/cohorts.js';
import { fitData } from '../dist/estimators/size-vpa/fit-data.js';
import { sizeVpa } from '../dist/estimators/size-vpa/index.js';
import { pilotOf } from '../dist/estimators/size-vpa/pilot.js';
import { simulateHistory } from '../dist/harness/replicate.js';
import { randomStreams } from '../dist/numerics/random-streams.js';
import { designOf } from '../dist/scenarios/design.js';
import { reportRatio } from './measure.js';

const GUIDE_MS = 50;
const biology = {
  ages: [0, 20],
  naturalMortality: 0.14,
  growth: { linf: 314.9, k: 0.089, t0: -1.13, sd: 12 },
  mass: { a: 1.77054e-5, b: 3.001252 },
  maturity: { type: 'knife-edge', age: 9 },
};
const ranges = { small: [40, 100], medium: [100, 190], large: [190, 400] };
const each = (valueOf) =>
  Object.fromEntries(Object.entries(ranges).map(([name, lengths]) => [name, valueOf(lengths)]));
const box = ([from, below]) => ({
  type: 'table',
  lengths: [from - 1, from, below - 1, below],
  values: [0, 1, 1, 0],
});

const design = designOf({
  operatingModel: {
    ...biology,
    recruitment: { r0: 4e5, steepness: 0.9, sd: 0.5 },
    lengthClasses: { from: 30, to: 280, width: 10 },
    fleets: { all: { selectivity: { type: 'table', lengths: [39, 40, 200], values: [0, 0.3, 1] } } },
    history: { years: 25, fishing: 'two-way' },
  },
  observation: {
    catch: { unit: 'numbers' },
    indices: each((lengths) => ({ selectivity: box(lengths), unit: 'numbers', cv: 0.1 })),
    lengths: { all: { sampleSize: 5000 } },
    lengthClasses: { from: 40, to: 280, width: 10 },
  },
});
const dataSets = range(1, 6).map((replicate) => simulateHistory(design, randomStreams(1, replicate)).data);
const settings = sizeVpa.settings.parse({
  ...biology,
  steepness: 0.9,
  indices: each((lengths) => ({ lengths })),
});

/** Milliseconds of CPU in the best round. */
function best(action, rounds = 12) {
  return min(range(rounds), () => {
    const began = process.cpuUsage();
    action();
    const { user, system } = process.cpuUsage(began);
    return (user + system) / 1000;
  });
}

function timeFit(label, optionsOf) {
  const fitAll = () =>
    dataSets.map((data, i) => sizeVpa.fit(data, settings, { residuals: false, ...optionsOf(i) }));
  const failed = fitAll().find(({ status }) => status !== 'converged');
  if (failed) throw new Error(`a fit ended as ${failed.status}: ${failed.message}`);
  const milliseconds = best(fitAll) / dataSets.length;
  console.log(`  ${label}: ${milliseconds.toFixed(1)} ms (guide: under ${GUIDE_MS})`);
}

const earlier = dataSets.map((data) => {
  const shorter = Object.entries(data).map(([table, records]) => [
    table,
    records.filter(({ year }) => year <= 22),
  ]);
  return sizeVpa.fit(Object.fromEntries(shorter), settings, { state: true }).parameters;
});
timeFit('a fit', () => ({ standardErrors: false }));
timeFit('with standard errors', () => ({ standardErrors: true }));
timeFit('from the fit of three years before', (i) => ({
  standardErrors: false,
  search: { start: earlier[i] },
}));

const data = fitData(dataSets[0], settings, []);
const { objective } = pilotOf(data, cohortsOf(data, false), 0.6).model;
const point = Float64Array.from(sizeVpa.fit(dataSets[0], settings, { state: true }).parameters.values());
const gradient = new Float64Array(point.length);
// The projection skips the years that a change leaves alone, so each call moves to the other of two points.
const points = [point, point.map((value) => value + 0.01)];
const [alone, withGradient] = [
  (at) => objective.value(at),
  (at) => objective.valueAndGradient(at, gradient),
].map((evaluate) => best(() => range(250).forEach((call) => evaluate(points[call % 2]))));
reportRatio('cost of a gradient over that of the objective', withGradient / alone, { atMost: 4 });
