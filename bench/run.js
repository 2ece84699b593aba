// Usage: npm run bench [-- NAME...]. Every figure is a ratio between things timed in this one run.
import { cpus } from 'node:os';

const BENCHMARKS = [
  'study-against-tmb',
  'workers',
  'million-fits',
  'growth-kernel',
  'fasst',
  'fasst-fit',
  'catchem-against-tmb',
  'depletion-against-tmb',
  'size-vpa',
  'closed-loop',
];

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !BENCHMARKS.includes(name));
if (unknown) {
  console.error(`No benchmark is called ${unknown}. Choose from: ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}
console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of asked.length > 0 ? asked : BENCHMARKS) {
  console.log(`\n${name}`);
  await import(`./${name}.js`);
}
