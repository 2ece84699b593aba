import { describeValue } from '../scenarios/cells.js';

export function cellHeading(scenario: number, varied: Readonly<Record<string, unknown>>): string {
  const settings = Object.entries(varied).map(([path, value]) => `  ${path} = ${describeValue(value)}`);
  return [`Scenario ${scenario}`, ...settings].join('\n');
}
