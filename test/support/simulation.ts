import { simulateHistory } from '../../src/harness/replicate.js';
import { randomStreams } from '../../src/numerics/random-streams.js';
import { withPreset } from '../../src/scenarios/cells.js';
import { designOf } from '../../src/scenarios/design.js';

export function designFor(operatingModel, observation = {}) {
  return designOf(withPreset({ operatingModel, observation }));
}

/** One replicate's truth and data. */
export function historyOf(operatingModel, observation = {}, replicate = 1) {
  return simulateHistory(designFor(operatingModel, observation), randomStreams(1, replicate));
}

/** Many replicates of one design. */
export function historiesOf(operatingModel, observation, replicates) {
  const design = designFor(operatingModel, observation);
  return Array.from({ length: replicates }, (_, index) =>
    simulateHistory(design, randomStreams(1, index + 1)),
  );
}

/** Calls `look` on each true year while it holds, and returns what it saw. */
export function eachYear(operatingModel, look) {
  const { stock } = designFor(operatingModel);
  const simulation = stock.start(randomStreams(1, 1));
  const [first, last] = stock.structure.years;
  return Array.from({ length: last - first + 1 }, () => look(simulation.advance()));
}
