// The FASST estimator: the cost of its gradient, and a fit from starting values 30% away from the truth.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { max, median } from 'd3-array';
import { modelOf } from '../dist/estimators/fasst/model.js';
import { startFromData } from '../dist/estimators/fasst/start.js';
import { simulate } from '../dist/index.js';
import { readSettingsFile } from '../dist/scenarios/settings-file.js';
import { splitPath, valueAt } from '../dist/settings/tree.js';
import { execute, reportRatio, scratch } from './measure.js';

const STUDY = fileURLToPath(new URL('fasst-fit-study.yaml', import.meta.url));
const folder = join(scratch, 'fasst-fit');
const { data, truth, estimators } = simulate(STUDY, { replicate: 1, out: folder });

const model = modelOf(data, estimators[0].settings);
const { start } = startFromData(model);
const objective = model.tape.objective(model.objective);
const gradient = new Float64Array(start.length);
const milliseconds = (action) => {
  const before = process.cpuUsage();
  for (let repeat = 0; repeat < 10; repeat++) action();
  return process.cpuUsage(before).user / 1e4;
};
const timings = Array.from({ length: 9 }, () => [
  milliseconds(() => objective.value(start)),
  milliseconds(() => objective.valueAndGradient(start, gradient)),
]).slice(2);
const [alone, both] = [0, 1].map((which) => median(timings, (pair) => pair[which]));
console.log(
  `  ${start.length} parameters: ${alone.toFixed(1)} ms, or ${both.toFixed(1)} ms with the gradient`,
);
reportRatio('objective with gradient over objective alone', both / alone, { atMost: 5 });

// In a process of its own, so that the peak memory is the fit's.
const script = join(scratch, 'fit.mjs');
writeFileSync(
  script,
  `import { fit } from ${JSON.stringify(new URL('../dist/index.js', import.meta.url).href)};
   const { status, quantities, series } = fit('fasst', ${JSON.stringify(folder)});
   console.log(JSON.stringify({ status, quantities, series, usage: process.resourceUsage() }));`,
);
const { status, quantities, series, usage } = JSON.parse(execute(process.execPath, [script]));
console.log(`  the fit: ${status}`);
reportRatio('CPU seconds', (usage.userCPUTime + usage.systemCPUTime) / 1e6, { atMost: 120 });
reportRatio('peak memory, MB', usage.maxRSS / 1024, { atMost: 1024 });

const written = readSettingsFile(STUDY).tree.operatingModel;
const percentOff = (estimate, actual) => 100 * Math.abs(estimate / actual - 1);
const worstParameter = (pattern) =>
  max(
    Object.keys(quantities).filter((name) => pattern.test(name)),
    (name) => percentOff(quantities[name].estimate, valueAt(written, splitPath(name))),
  );
const worstYear = (name) =>
  max(series[name], ({ year, estimate }) =>
    percentOff(estimate, truth.find((row) => row.quantity === name && row.year === year).value),
  );
reportRatio('error in Linf, %', worstParameter(/^growth\.linf/), { atMost: 3 });
reportRatio('error in K, %', worstParameter(/^growth\.k/), { atMost: 3 });
reportRatio('error in M, %', worstParameter(/^naturalMortality/), { atMost: 15 });
reportRatio('worst error in movement, %', worstParameter(/^movement/), { atMost: 15 });
reportRatio('worst error in SSB, %', worstYear('ssb'), { atMost: 15 });
