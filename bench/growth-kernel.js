// The growth kernel beside the same scheme in C. Each is timed by the best of many short, interleaved repeats.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getHeapStatistics } from 'node:v8';
import { max, min, range } from 'd3-array';
import { grow } from '../dist/transport/growth-kernel.js';
import { atCentres, atFaces } from '../dist/transport/length-grid.js';
import { builtInSchemes, schemeOf } from '../dist/transport/scheme.js';
import { Stepper } from '../dist/transport/stepper.js';
import { growthSubsteps } from '../dist/transport/substeps.js';
import { execute, reportRatio, scratch } from './measure.js';

const [ROUNDS, REPEATS, MONTHS] = [40, 40, 48];
const SOURCE = fileURLToPath(new URL('growth-kernel.c', import.meta.url));
const program = join(scratch, 'growth-kernel');

const grid = { from: 0, width: 2.5, cells: 100 };
const rates = atFaces(grid, (length) => 3 - 0.015 * length);
const substeps = growthSubsteps(rates, grid.width, 1);
const start = atCentres(grid, (length) => Math.exp(-length / 60) * (1.5 + Math.sin(length / 6)));
const inflow = Float64Array.of(1);
const vanLeer = schemeOf({ limiter: 'van-leer', stepping: 'heun', splitting: 'lie' });

function inJavaScript(scheme) {
  const [numbers, stage] = [start.slice(), start.slice()];
  const times = range(REPEATS).map(() => {
    numbers.set(start);
    const began = performance.now();
    for (let month = 0; month < MONTHS; month++) grow(numbers, substeps, inflow, 0, scheme, stage);
    return (performance.now() - began) / 1000;
  });
  return { seconds: min(times), numbers };
}

function inC() {
  const input = [grid.cells, substeps.count, MONTHS, REPEATS, ...inflow, ...substeps.weights, ...start];
  const done = spawnSync(program, { input: input.join(' '), encoding: 'utf8' });
  if (done.status !== 0) throw new Error(`${program} failed: ${done.error?.message ?? done.stderr}`);
  const [seconds, ...numbers] = done.stdout.trim().split('\n').map(Number);
  return { seconds, numbers };
}

function compare(label) {
  const rounds = range(ROUNDS).map(() => [inJavaScript(vanLeer), inC()]);
  const [ours, theirs] = rounds[0].map(({ numbers }) => numbers);
  if (!ours.every((value, cell) => Math.abs(value - theirs[cell]) <= 1e-12 * max(theirs))) {
    throw new Error('The kernel and its C baseline give different numbers.');
  }
  const updates = MONTHS * substeps.count * vanLeer.stages.length * grid.cells;
  const [kernel, baseline] = [0, 1].map(
    (side) => (1e9 * min(rounds, (round) => round[side].seconds)) / updates,
  );
  console.log(`  ${label}: ${kernel.toFixed(2)} ns a cell and stage, against ${baseline.toFixed(2)} in C`);
  reportRatio('time over that of C', kernel / baseline, { atMost: 1.5 });
}

/** Over whole steps with every operator. A collection would make the count fall, so such rounds are left out. */
function bytesPerStep(scheme) {
  const stepper = new Stepper(scheme, grid, 2, 1);
  const byCell = atCentres(grid, () => 0.1);
  const change = stepper.lengthChange(rates, rates.map(Math.abs));
  const transport = { zones: [change, change], transfers: stepper.transfers([{ from: 0, to: 1, byCell }]) };
  const deaths = stepper.deaths([byCell, byCell]);
  const [numbers, mean, recruits] = [stepper.newField(), stepper.newField(), Float64Array.of(1.5, 2.5)];
  const growthOver = (steps) => {
    const before = getHeapStatistics().used_heap_size;
    for (let step = 0; step < steps; step++) stepper.step(numbers, transport, deaths, recruits, mean);
    return (getHeapStatistics().used_heap_size - before) / steps;
  };
  return min(
    range(6)
      .map(() => growthOver(2000))
      .filter((bytes) => bytes >= 0),
  );
}

if (spawnSync('cc', ['--version']).status === 0) {
  execute('cc', ['-O2', '-o', program, SOURCE]);
  compare('van Leer alone');
  builtInSchemes().forEach(inJavaScript);
  compare('after all three limiters');
} else {
  console.log('  skipped: needs a C compiler called cc');
}
// Reading the heap's size takes a few hundred bytes, and the smallest object takes 16.
reportRatio('bytes allocated in a step, worst scheme', max(builtInSchemes(), bytesPerStep), { atMost: 1 });
