import { expect, it } from 'vitest';
import { InputError } from '../../../src/settings/input-error.js';
import { designOf } from '../../../src/scenarios/design.js';
import { withPreset } from '../../../src/scenarios/cells.js';
import {
  edited,
  fitTo,
  MASS,
  SETTINGS,
  smallStock,
  SURVEY,
  withFleet,
  withIndex,
  without,
} from './support.js';

const { data } = smallStock();
const { line } = SETTINGS.fleets;

function expectRefusal(action, message) {
  expect(action).toThrow(InputError);
  expect(action).toThrow(message);
}

it.each([
  [
    /fleet "line" from 2008 has no age samples/,
    without(data, 'ages', ({ fleet, year }) => fleet === 'line' && year >= 2008),
  ],
  [
    /"trawl" is neither a fleet nor a survey/,
    edited(data, 'ages', (row) => (row.year === 2003 ? { ...row, fleet: 'trawl' } : row)),
  ],
  [/2004 has no row/, without(data, 'catch', ({ year }) => year === 2004)],
  [/catchUnit: missing.*"line" in 2000/, edited(data, 'catch', (row) => ({ ...row, unit: undefined }))],
  [/mass: missing.*"line" is in t/, edited(data, 'catch', (row) => ({ ...row, unit: 't' }))],
  [/mass: missing.*index "line"/, edited(data, 'index', (row) => ({ ...row, unit: 'mass' }))],
  [
    /"net" has missing catches and none above 0/,
    edited(data, 'catch', (row) => (row.fleet === 'net' ? { ...row, catch: null } : row)),
  ],
  [/no index has two values/, without(data, 'index', ({ year }) => year > 2000)],
  [
    /give index "odd" a selectivity/,
    { ...data, index: [...data.index, { year: 2001, index: 'odd', value: 1 }] },
  ],
])('refuses data: %s', (message, faulty) => expectRefusal(() => fitTo(faulty), message));

it.each([
  [/fleet "net" has fish of age 3 in 2000/, withFleet('net', { ages: [1, 2] })],
  [/survey "survey" has fish of age 1 in 2000/, withIndex('survey', { selectivity: SURVEY.with(0, 0) })],
  [
    /"line" has fish of age 5 in 2000, but the model/,
    { ages: [1, 4], plusGroup: false, fleets: {}, indices: {} },
  ],
  [/the table ends at age 5/, { ages: [1, 7], fleets: {}, indices: {} }],
  [/fleets.nett: .*Did you mean "net"/, withFleet('nett', {})],
  [/indices.surveys: .*Did you mean "survey"/, withIndex('surveys', {})],
  [/indices.line.fleet: .*no fleet "pole"/, withIndex('line', { fleet: 'pole' })],
  [/referenceAge: no fish of age 5/, withFleet('net', { referenceAge: 5 })],
  [
    /referenceAge: 1 is outside the ages of fleet "line" from 2000/,
    withFleet('line', { ...line, referenceAge: 1 }),
  ],
  [/"line" has data in 2000, before its first block/, withFleet('line', { blocks: [{ from: 2002 }] })],
  [/sameAs: leads back/, withFleet('net', { sameAs: { fleet: 'net' } })],
  [
    /one q needs a referenceAge/,
    { ...withFleet('line', { blocks: line.blocks }), ...withIndex('line', { catchability: 'constant' }) },
  ],
  [/naturalMortality: missing/, { naturalMortality: undefined }],
  [/naturalMortality: expected 5 values/, { naturalMortality: [0.2, 0.2] }],
  [/catchUnit: .* is in numbers/, { catchUnit: 't' }],
  [/dispersion: missing/, { catchVariance: 'expected' }],
  [/dispersion: has no effect/, { dispersion: 2 }],
  [/seed: has no effect/, { seed: 2 }],
  [/steepness: has no effect/, { mass: MASS, steepness: 0.8 }],
  [/referenceAge: has no effect beside a fixed/, withFleet('net', { selectivity: SURVEY, referenceAge: 2 })],
])('refuses settings: %s', (message, changes) => expectRefusal(() => fitTo(data, changes), message));

it.each([
  [/no index "troll"/, { indices: { troll: {} } }],
  [/observed in t/, { catchUnit: 'kg' }],
  [/every index is omitted/, { indices: { longline: { omit: true } } }],
  [/mass: expected 3 values/, { ages: [3, 5], mass: [1, 2] }],
])('refuses a study before it runs: %s', (message, catchem) => {
  const observation = { indices: { longline: {} }, ages: { longline: {} } };
  const study = { operatingModel: { preset: 'swordfish-high' }, observation, estimators: { catchem } };
  expectRefusal(() => designOf(withPreset(study)), message);
});

it('says what it chose when given only M', () => {
  const { status, notices } = fitTo(data, { ages: undefined, fleets: undefined, indices: undefined });
  expect(status).toBe('converged');
  for (const choice of [
    'ages 1 to 5',
    'reference age of fleet "net" is 2',
    'never sampled in a block are not selected',
    '"line" is taken as the CPUE of fleet "line"',
    '"survey" is taken as a survey',
  ])
    expect(notices.join('\n')).toContain(choice);
});
