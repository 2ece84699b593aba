import { stringify } from 'yaml';
import { simulateHistory } from '../../src/harness/replicate.js';
import { randomStreams } from '../../src/numerics/random-streams.js';
import { designOf } from '../../src/scenarios/design.js';
import { MASS, SETTINGS, smallStock } from '../estimators/catchem/support.js';
import { scratchFolder } from '../support/helpers.js';

export const MATURITY = [0, 0, 0.5, 1, 1];
export const FIT_SETTINGS = { ...SETTINGS, mass: MASS, maturity: MATURITY, steepness: 0.7 };
export const MODEL = { type: 'conditioned', data: 'stock' };

const csv = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n');

/** A folder that holds the data set `stock`. */
export function folderWith(data = smallStock({ replicate: 1 }).data, settings = FIT_SETTINGS) {
  const ages = data.ages.flatMap(({ year, fleet, classes, counts }) =>
    classes.map((age, position) => ({ year, fleet, age, count: counts[position] })),
  );
  return scratchFolder({
    'stock/catch.csv': csv(data.catch),
    'stock/index.csv': csv(data.index),
    'stock/ages.csv': csv(ages),
    'stock/catchem.yaml': stringify(settings),
  });
}

export function conditioned(folder, model = {}, more = {}) {
  return designOf({ folder, operatingModel: { ...MODEL, ...model }, ...more });
}

export function historyIn(design, replicate = 1) {
  return simulateHistory(design, randomStreams(1, replicate));
}
