import { expect } from 'vitest';
import { Tape } from '../../src/numerics/tape.js';

/**
 * Checks the reverse sweep of every output element against central differences.
 * `record(tape)` builds on `tape.parameters` and returns a variable or a list of them.
 */
export function expectGradientsMatch(record, at, { step = 1e-6, tolerance = 1e-6 } = {}) {
  const point = Float64Array.from(at);
  const tape = new Tape(point.length);
  const outputs = [record(tape)].flat();
  const valuesAt = (parameter, shift) => {
    tape.forward(point.with(parameter, point[parameter] + shift));
    return outputs.map(({ value }) => [...value]);
  };
  const differences = at.map((_, parameter) => [valuesAt(parameter, step), valuesAt(parameter, -step)]);
  const gradient = new Float64Array(point.length);
  tape.forward(point);
  outputs.forEach((output, which) => {
    output.value.forEach((value, element) => {
      tape.backward(output, element, gradient);
      differences.forEach(([ahead, behind], parameter) => {
        const slope = (ahead[which][element] - behind[which][element]) / (2 * step);
        const allowed = tolerance * (1 + Math.abs(slope) + Math.abs(value));
        const place = `output ${which}[${element}], parameter ${parameter}: ${gradient[parameter]} against ${slope}`;
        expect(Math.abs(gradient[parameter] - slope), place).toBeLessThanOrEqual(allowed);
      });
    });
  });
}
