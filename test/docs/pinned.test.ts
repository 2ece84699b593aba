import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pinnedResults } from '../../scripts/pinned-results.js';
import { builtInStudies } from '../../src/scenarios/built-in-studies.js';

// These say that a number moved, not which value is right. If it should have moved: npm run reference.
describe.skipIf(!process.env.REQUIRE_SLOW)('a few replicates give their pinned values', () => {
  test.each([...builtInStudies().keys()])('%s', { timeout: 1_800_000 }, async (study) => {
    const pinned = JSON.parse(
      readFileSync(resolve(import.meta.dirname, `../../results/reference/${study}/pinned.json`), 'utf8'),
    );
    const now = await pinnedResults(study);
    expect(Object.keys(now)).toEqual(Object.keys(pinned));
    const hasMoved = (name) =>
      now[name] !== pinned[name] &&
      !(Math.abs(now[name] - pinned[name]) <= 1e-5 * Math.max(1, Math.abs(pinned[name])));
    expect(
      Object.keys(pinned)
        .filter(hasMoved)
        .map((name) => [name, pinned[name], now[name]]),
    ).toEqual([]);
  });
});
