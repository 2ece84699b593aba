import { expect, test } from 'vitest';
import { fasst } from '../../../src/estimators/fasst/index.js';
import { mergedRecruitShares } from '../../../src/estimators/fasst/merged-shares.js';
import { modelOf } from '../../../src/estimators/fasst/model.js';
import { override } from '../../../src/settings/override.js';
import { miniature, QUICK } from './support.js';

test.each([
  [
    [[1], [1, { start: 2 }]],
    [1, { start: 3 }],
  ],
  [
    [[{ start: 1 }], [1, { start: 2 }]],
    [{ start: 1 }, 3],
  ],
  [
    [
      [1, 'estimate'],
      [2, 'estimate'],
    ],
    [2, { start: 3 }],
  ],
  [
    [[1], [2, 3]],
    [1, 5],
  ],
  [
    [[1], [{ prior: { centre: 0.25, sd: 1 } }, { start: 2 }]],
    [1, { start: 2.25 }],
  ],
])('a sum of recruit shares is fixed only if its parts are or the scale needs it: %j', (pools, merged) => {
  expect(mergedRecruitShares(pools)).toEqual(merged);
});

const MERGE = { merge: { sea: ['north', 'south'] } };
const estimatedShares = (data, settings) =>
  modelOf(data, settings)
    .parameters.list.map(({ name }) => name)
    .filter((name) => name.startsWith('ln merge'));

test('a fleet in both parts lets their shares be estimated', () => {
  const { data, assumed } = miniature({}, { tags: null });
  expect(estimatedShares(data, assumed(MERGE))).toEqual(['ln merge.sea.south']);
});

test('parts with a fleet each have equal shares, unless a catchability is known', () => {
  const { data, assumed } = miniature(
    { movement: { strait: { rate: [1e5, 1e5] } }, fleets: { hook: { zones: { south: 1 } } } },
    { tags: null },
  );
  const settings = assumed(MERGE);
  expect(estimatedShares(data, settings)).toEqual([]);
  expect(estimatedShares(data, override(settings, { fleets: { net: { catchability: 0.1 } } }))).toEqual([
    'ln merge.sea.north',
  ]);
  const { status, notices } = fasst.fit(data, settings, QUICK);
  expect(status).toBe('converged');
  expect(notices.join()).toContain('No fleet links north, south');
});
