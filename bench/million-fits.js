// A million fits, and a tenth of that. FITS=20000 tries it at another size.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, reportRatio, scratch } from './measure.js';

const FITS = Number(process.env.FITS ?? 1e6);
const SHAPES = [1, 1.5, 2, 3];
const LIBRARY = new URL('../dist/index.js', import.meta.url);

const study = {
  name: 'million-fits',
  operatingModel: { type: 'pella-tomlinson', K: 1000, cmax: 0.1, history: { years: 20, fishing: 'two-way' } },
  observation: { indices: { cpue: { cv: 0.1 } } },
  estimators: Object.fromEntries(
    SHAPES.map((shape, i) => [`fixed${i + 1}`, { type: 'pella-tomlinson', shape, cmax: 0.1 }]),
  ),
  keep: { quantities: ['msy', 'b_bmsy'], years: 'last' },
};

/** In a process of its own, whose peak resident memory takes in its worker threads. */
function measure(fits) {
  const options = {
    replicates: Math.round(fits / SHAPES.length),
    out: join(scratch, `fits-${fits}`),
    report: false,
  };
  const script = join(scratch, 'million-fits.mjs');
  writeFileSync(
    script,
    `import { runStudy } from ${JSON.stringify(LIBRARY)};
    await runStudy(${JSON.stringify(study)}, ${JSON.stringify(options)});
    console.log(process.resourceUsage().maxRSS);`,
  );
  const began = performance.now();
  const megabytes = Number(execute(process.execPath, [script])) / 1024;
  const seconds = (performance.now() - began) / 1000;
  console.log(`  ${fits} fits: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB at the peak`);
  return megabytes;
}

const tenth = measure(FITS / 10);
reportRatio('peak memory, over that of a tenth of the fits', measure(FITS) / tenth, { atMost: 1.25 });
