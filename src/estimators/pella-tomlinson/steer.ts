// The search under a SearchControl. Outside, K is in the unit of the catch; inside, it is over the largest catch.
import { controlled, type SearchControl } from '../search-control.js';
import { descend, finish, type Minimum, type Problem } from './descend.js';
import type { Model } from './model.js';
import type { Parameter } from './parameters.js';
import { search } from './search.js';
import { searchFrom } from './warm-search.js';

const NAMES = {
  capacity: 'ln K',
  rate: 'ln r',
  shape: 'ln shape',
  initialDepletion: 'ln initialDepletion',
} as const satisfies Record<Parameter['name'], string>;

/** The parameters by name. The model's last replay must be at `point`. */
export function namedParameters(
  { capacity, catchScale }: Model,
  point: Float64Array,
  parameters: readonly Parameter[],
): Map<string, number> {
  const values = point.with(0, Math.log(capacity.value[0] * catchScale));
  return new Map(parameters.map(({ name }, position) => [NAMES[name], values[position]]));
}

export function steeredSearch(
  free: Problem,
  parameters: readonly Parameter[],
  { start, jitter, fixed }: SearchControl = {},
): Minimum {
  const names = parameters.map(({ name }) => NAMES[name]);
  const inside = (name: string, value: number): number =>
    name === NAMES.capacity ? value - Math.log(free.model.catchScale) : value;
  const steered = controlled(
    names,
    { bounds: free.bounds, start: Float64Array.from(parameters, ({ typical }) => Math.log(typical)) },
    {
      start: new Map([...(start ?? [])].map(([name, value]) => [name, inside(name, value)])),
      jitter,
      fixed: fixed && { ...fixed, value: inside(fixed.parameter, fixed.value) },
    },
  );
  const problem = { ...free, bounds: steered.bounds };
  if (jitter) return finish(descend(problem, steered.start));
  if (!start) return search(problem, parameters);
  if (!fixed) return searchFrom(problem, parameters, steered.start);
  const [near, anywhere] = [finish(descend(problem, steered.start)), search(problem, parameters)];
  return near.result.value < anywhere.result.value ? near : anywhere;
}
