// FASST's cost by form, years and zones, and the bytes that its monthly loop allocates.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { min, range } from 'd3-array';
import { randomStreams } from '../dist/numerics/random-streams.js';
import { withPreset } from '../dist/scenarios/cells.js';
import { designOf } from '../dist/scenarios/design.js';
import { reportRatio } from './measure.js';

function stockOf(more, years = 40) {
  const history = { years, fishing: Array(years).fill(1) };
  return designOf(withPreset({ operatingModel: { preset: 'bigeye', history, ...more } })).stock;
}

/** The bigeye preset with its zones replaced by a chain. */
function chain(count) {
  const names = range(count).map((zone) => `zone${zone}`);
  const without = (keys) => Object.fromEntries(keys.map((key) => [key, null]));
  return {
    zones: {
      ...without(['north', 'west-tropics', 'east-tropics', 'south']),
      ...Object.fromEntries(names.map((name) => [name, {}])),
    },
    movement: {
      ...without(['north', 'tropics', 'south']),
      ...Object.fromEntries(
        names.slice(1).map((name, zone) => [name, { between: [names[zone], name], rate: 0.5 }]),
      ),
    },
    fleets: { longline: { zones: null }, 'purse-seine': { zones: null }, baitboat: { zones: null } },
  };
}

/** Milliseconds for one history, at best. The first round finds the starting equilibrium, which replicates share. */
function timeHistory(stock, rounds = 12) {
  const [first, last] = stock.structure.years;
  return min(range(rounds), (replicate) => {
    const began = performance.now();
    const simulation = stock.start(randomStreams(1, replicate));
    for (let year = first; year <= last; year++) simulation.advance();
    return performance.now() - began;
  });
}

function bytesPerMonth(form) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const { passage, rates } = stockOf({ form }).start(randomStreams(1, 1)).advance();
  const numbers = passage.population.flat.slice();
  const efforts = Float64Array.of(0.5, 0.2, 0.1);
  const recruiting = { ceiling: passage.recruits.slice(), halfSaturation: new Float64Array(4).fill(1) };
  const bytesOver = (years) => {
    collect();
    const before = getHeapStatistics().used_heap_size;
    for (let year = 0; year < years; year++) passage.pass(numbers, rates, efforts, recruiting);
    return getHeapStatistics().used_heap_size - before;
  };
  // Taking the statistics allocates a little itself, which the short run measures.
  const [short, long] = [10, 110].map((years) => min(range(5), () => bytesOver(years)));
  return Math.max(0, long - short) / 1200;
}

const sizeOnly = timeHistory(stockOf({}));
console.log(`  40 years x 4 zones x 100 cells: ${sizeOnly.toFixed(1)} ms size-only`);
console.log(`  with 16 yearly age classes: ${timeHistory(stockOf({ form: 'age-size' }), 4).toFixed(0)} ms`);
reportRatio('cost per year, 160 years over 40', timeHistory(stockOf({}, 160)) / 4 / sizeOnly, {
  atMost: 1.3,
});
reportRatio(
  'cost per zone, 16 zones over 4',
  timeHistory(stockOf(chain(16))) / 4 / timeHistory(stockOf(chain(4))),
  { atMost: 1.3 },
);
for (const form of ['size-only', 'age-size']) {
  reportRatio(`bytes allocated per month, ${form}`, bytesPerMonth(form), { atMost: 0 });
}
