import { scratchFolder } from '../support/helpers.js';

const ESTIMATES = 'scenario,replicate,estimator,quantity,year,truth,estimate,se\n';

/** A result folder from lines of estimates.csv. Each fit in them converged unless `statuses` says otherwise. */
export function folderOf(lines, { statuses = {}, grid = 'scenario\n1\n', manifest = {}, files = {} } = {}) {
  const listed = lines.map((line) => /^\d+,\d+,("[^"]*"|[^,]*)/.exec(line)[0]);
  const fits = [...new Set([...listed, ...Object.keys(statuses)])].sort((x, y) =>
    x.localeCompare(y, 'en', { numeric: true }),
  );
  const cells = grid.trim().split('\n').slice(1);
  return scratchFolder({
    'manifest.json': JSON.stringify({
      formatVersion: 1,
      productVersion: '0.1.0',
      nodeVersion: '20.0.0',
      name: 'made-up',
      seed: 1,
      replicates: Math.max(...fits.map((fit) => Number(fit.split(',')[1]))),
      scenarioHash: '',
      scenario: {},
      cells: cells.map((cell) => ({ estimators: { pt: {} }, values: cell.split(',').slice(1).sort() })),
      ...manifest,
    }),
    'scenarios.csv': grid,
    'fits.csv': `scenario,replicate,estimator,status\n${fits.map((fit) => `${fit},${statuses[fit] ?? 'converged'}\n`).join('')}`,
    'estimates.csv': ESTIMATES + lines.map((line) => `${line}\n`).join(''),
    ...files,
  });
}

/** One estimate of MSY for each replicate, with a truth of 100 and an se of 5. */
export function msyLines(estimates) {
  return estimates.map((estimate, position) => `1,${position + 1},pt,msy,,100,${estimate},5`);
}

export function resultOf(comparison, measure) {
  return comparison.results.find((result) => result.measure === measure);
}
