// Usage: npm run reference [-- NAME...]. Writes results/reference: each study's summaries, a figure or two, and its pinned values.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rollup, max } from 'd3-array';
import { formatCsv } from '../dist/data/format-csv.js';
import { runStudy, stress, verify } from '../dist/index.js';
import { terminalSummary } from '../dist/report/terminal-summary.js';
import { builtInStudies } from '../dist/scenarios/built-in-studies.js';
import { pinnedResults } from './pinned-results.js';

const REFERENCE = fileURLToPath(new URL('../results/reference', import.meta.url));
const KEPT_TABLES = ['manifest.json', 'scenarios.csv', 'failures.csv', 'notices.csv', 'performance.csv'];

/** Every year of bias.csv would be megabytes, so a series keeps its last. */
function lastYearBias(bias) {
  const seriesOf = ({ scenario, estimator, quantity }) => JSON.stringify([scenario, estimator, quantity]);
  const lastYears = rollup(bias, (rows) => max(rows, ({ year }) => year) ?? null, seriesOf);
  const rounded = (value) => value && Number(value.toPrecision(6));
  return formatCsv(
    ['scenario', 'estimator', 'quantity', 'year', 'statistic', 'estimate', 'mcse', 'n', 'n_failed'],
    bias
      .filter((row) => row.year === lastYears.get(seriesOf(row)))
      .map((row) => [
        row.scenario,
        row.estimator,
        row.quantity,
        row.year,
        row.statistic,
        rounded(row.estimate),
        rounded(row.mcse),
        row.n,
        row.nFailed,
      ]),
  );
}

async function writeInto(folder, name, out) {
  const keep = (files) =>
    files
      .filter((file) => existsSync(join(out, file)))
      .forEach((file) => copyFileSync(join(out, file), join(folder, file.replace('figures/', ''))));
  if (name === 'verify') await verify({ out });
  else if (name.endsWith('-stress')) await stress(name, { out });
  else {
    const run = await runStudy(name, { out });
    writeFileSync(join(folder, 'bias.csv'), lastYearBias(run.bias));
    writeFileSync(join(folder, 'summary.txt'), `${terminalSummary(run)}\n`);
  }
  const isStudyRun = existsSync(join(out, 'manifest.json'));
  keep(isStudyRun ? KEPT_TABLES : readdirSync(out).filter((file) => /^\w.*\.(csv|json|yaml)$/.test(file)));
  keep(
    [...new Set(readFileSync(join(out, 'report.html'), 'utf8').match(/figures\/[\w-]+\.svg/g))].slice(0, 2),
  );
  if (name !== 'verify')
    writeFileSync(join(folder, 'pinned.json'), `${JSON.stringify(await pinnedResults(name), null, 1)}\n`);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : ['verify', ...builtInStudies().keys()];
for (const name of names) {
  if (name !== 'verify' && !builtInStudies().has(name))
    throw new Error(`no built-in study is called ${name}`);
  const began = performance.now();
  const [folder, out] = [join(REFERENCE, name), mkdtempSync(join(tmpdir(), 'seatrial-reference-'))];
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  try {
    await writeInto(folder, name, out);
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
  console.error(`${name}: ${((performance.now() - began) / 1000).toFixed(0)} s`);
}
